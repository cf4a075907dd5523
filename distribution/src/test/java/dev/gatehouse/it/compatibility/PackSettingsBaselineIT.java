package dev.gatehouse.it.compatibility;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.it.Distribution;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.Test;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/**
 * Holds what the shipped packs declare to the settings of 1.0.0. Its packs declared none, so they
 * are listed here, each with its default if that is a fixed value.
 */
public class PackSettingsBaselineIT {
  private static final Map<String, String> RELEASED =
      Map.of(
          "authzen",
          """
          url token allow-http=false timeout=2s batch-size=100 cache-time=2s cache-size=10000
          subject-type=user subject-id=id action.reference=reference action.read=read
          action.write=write action.grant=grant""",
          "change-freeze",
          "functions until",
          "jwt",
          """
          issuer audience jwks-url jwks allow-http=false default-roles source role-mapping
          group-mapping name-claim=preferred_username alias-claim=name groups-claim=groups
          local-passwords=true algorithms=RS256 clock-skew=60s timeout=3s""",
          "ldap",
          """
          url base-dn bind-dn bind-password start-tls=false ca-file user-filter user-bind
          default-roles source=ldap role-mapping group-mapping group-base-dn group-filter
          keep-unmapped=true id-attribute=objectGUID,entryUUID,dn name-attribute=sAMAccountName,uid
          alias-attribute=displayName,cn local-fallback=true local-users referrals=fail pool-size=8
          connect-timeout=3s read-timeout=3s""",
          "office-hours",
          "days=monday,tuesday,wednesday,thursday,friday zone opens=08:00 closes=18:00",
          "password-file",
          "file=conf/htpasswd");

  @Test
  public void everyReleasedKeyIsDeclaredWithItsDefault() throws Exception {
    List<String> lost = new ArrayList<>();
    for (Map.Entry<String, String> pack : RELEASED.entrySet()) {
      List<String> declared = declaredBy(pack.getKey());
      for (String setting : pack.getValue().split("\\s+", -1)) {
        if (!declared.contains(setting)) {
          lost.add(pack.getKey() + " " + setting);
        }
      }
    }
    assertEquals(List.of(), lost);
  }

  /** Each key alone, and with its default. */
  private static List<String> declaredBy(String pack) throws Exception {
    List<String> declared = new ArrayList<>();
    try (ZipFile jar = new ZipFile(Distribution.sample(pack).toFile())) {
      for (ZipEntry entry : jar.stream().toList()) {
        if (entry.getName().matches("OSGI-INF/metatype/.*Settings\\.xml")) {
          NodeList attributes =
              DocumentBuilderFactory.newInstance()
                  .newDocumentBuilder()
                  .parse(jar.getInputStream(entry))
                  .getElementsByTagName("AD");
          for (int i = 0; i < attributes.getLength(); i++) {
            Element attribute = (Element) attributes.item(i);
            String key = attribute.getAttribute("id");
            declared.add(key);
            declared.add(key + "=" + attribute.getAttribute("default").replaceAll("[\\\\ ]", ""));
          }
        }
      }
    }
    return declared;
  }
}
