package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.imports.ImportMapping;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The headers of a staff list: a table of people that was made without Gatehouse in mind. They
 * count only where the workbook's own headers do not explain a table.
 */
final class StaffHeaders {
  /** How surely a header shows that the rows are people. */
  enum Sign {
    NONE,
    /** A department may have one too. */
    LIKELY,
    SURE
  }

  /**
   * What a header means.
   *
   * @param rank of two columns for one field, the lower rank is taken
   */
  record Meaning(String field, int rank, Sign sign) {}

  private static final Pattern PUNCTUATION = Pattern.compile("[.:'’]");
  private static final Pattern TWO_LANGUAGES = Pattern.compile("[/\\n(（)）]+");
  private static final Map<String, Meaning> WORDS = words();

  private StaffHeaders() {}

  private static Map<String, Meaning> words() {
    Map<String, Meaning> words = new HashMap<>();
    for (String who : "employee,emp,staff,personnel,person,worker".split(",")) {
      for (String what : "id,no,number,num,code,#".split(",")) {
        add(words, "id", 1, Sign.SURE, who + what);
      }
    }
    add(
        words,
        "id",
        1,
        Sign.SURE,
        "userid,用户id,工号,员工号,员工工号,员工编号,员工编码,员工id,职工号,职工编号,人员编号,人员编码,工號,員工編號");
    add(
        words,
        "name",
        1,
        Sign.SURE,
        "username,loginname,login,logonname,samaccountname,用户名,用户名称,登录名,账号,帐号,登录账号,用户账号,帳號");
    add(words, "alias", 2, Sign.SURE, "姓名,员工姓名,人员姓名,用户姓名,真实姓名,員工姓名,employeename,staffname");
    add(words, "alias", 2, Sign.LIKELY, "fullname");
    add(words, "alias", 1, Sign.NONE, "显示名,显示名称");
    add(words, "password", 1, Sign.SURE, "password,密码,用户密码,初始密码,initialpassword");
    add(words, "enabled", 1, Sign.SURE, "在职状态,员工状态,人员状态,是否在职,employeestatus,employmentstatus");
    add(words, "enabled", 1, Sign.NONE, "status,active,isactive,accountstatus,状态,账号状态,狀態");
    add(words, "groupIds", 1, Sign.NONE, "departmentid,deptid,部门id");
    add(
        words,
        "groupIds",
        2,
        Sign.NONE,
        "department,departments,dept,departmentname,deptname,departmentpath,group,groupname,orgunit,部门,所属部门,所在部门,部门名称,部门路径,用户组,所属组,部門");
    add(words, "roleIds", 2, Sign.NONE, "role,rolename,rolenames,角色,角色名称");
    add(words, "roleIds", 1, Sign.NONE, "角色id");
    add(
        words,
        "attributes.email",
        1,
        Sign.LIKELY,
        "email,emailaddress,mail,workemail,邮箱,电子邮箱,电子邮件,邮件,邮箱地址,工作邮箱,企业邮箱,電子郵件");
    add(
        words,
        "attributes.phone",
        1,
        Sign.LIKELY,
        "phone,phonenumber,telephone,tel,workphone,电话,联系电话,电话号码,電話");
    add(words, "attributes.phone", 2, Sign.LIKELY, "mobile,mobilephone,手机,手机号,手机号码,手機");
    add(words, "attributes.title", 1, Sign.LIKELY, "jobtitle,position,职位,职务,岗位,職稱");
    add(words, "attributes.title", 2, Sign.NONE, "title");
    add(words, "attributes.givenName", 1, Sign.SURE, "firstname,givenname,forename");
    add(words, "attributes.familyName", 1, Sign.SURE, "lastname,familyname,surname");
    add(words, "attributes.manager", 1, Sign.NONE, "manager,linemanager,reportsto,直属上级,直接上级,直属主管");
    add(
        words,
        ImportMapping.IGNORE,
        1,
        Sign.SURE,
        "hiredate,dateofbirth,birthday,gender,性别,入职日期,出生日期,身份证号,学号");
    return Map.copyOf(words);
  }

  private static void add(
      Map<String, Meaning> words, String field, int rank, Sign sign, String headers) {
    for (String header : headers.split(",")) {
      words.put(header, new Meaning(field, rank, sign));
    }
  }

  /** Also reads a header in two languages, if both halves mean the same. */
  static @Nullable Meaning of(String label) {
    Meaning whole = ofWord(label);
    String[] halves = whole != null ? new String[0] : TWO_LANGUAGES.split(label, 0);
    if (halves.length != 2) {
      return whole;
    }
    Meaning one = ofWord(halves[0]);
    Meaning other = ofWord(halves[1]);
    return one != null
            && other != null
            && (one.field().equals(other.field()) || isBareName(halves[1]))
        ? one
        : null;
  }

  /** A login name in a table made for Gatehouse, but a person's name in a staff list. */
  static boolean isBareName(String label) {
    return LabelMatcher.readings(label).stream()
        .anyMatch(word -> word.equals("name") || word.equals("名称"));
  }

  static Sign signOf(String label) {
    Meaning meaning = of(label);
    return meaning == null ? Sign.NONE : meaning.sign();
  }

  private static @Nullable Meaning ofWord(String label) {
    for (String reading : LabelMatcher.readings(label)) {
      String word = PUNCTUATION.matcher(reading).replaceAll("");
      Column own = WorkbookTable.USERS.column(word);
      if (WORDS.containsKey(word) || own != null) {
        return own == null
            ? WORDS.get(word)
            : WORDS.getOrDefault(word, new Meaning(own.field(), 1, Sign.NONE));
      }
    }
    return null;
  }
}
