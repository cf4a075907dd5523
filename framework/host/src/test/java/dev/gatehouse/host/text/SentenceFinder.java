package dev.gatehouse.host.text;

import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/**
 * Finds the English texts that Java source builds, as templates: {@code "No user " + id} is {@code
 * No user {0}}. It leaves out what only a log, a database or a programmer reads.
 */
final class SentenceFinder extends TreeScanner<Void, Void> {
  /** A template, with the source of each of its values. */
  record Found(String template, List<String> values, Path file, long line) {
    /** Whether it needs a translation: it holds two words in a row, or a word beside a value. */
    boolean prose() {
      return PROSE.matcher(template).find() && !CODE.matcher(template).find();
    }
  }

  private static final Pattern PROSE =
      Pattern.compile(
          "[A-Za-z][,:]? [a-z]{2}|[a-z]{2} [A-Za-z]|[a-z]{2}:? ['\"]?\\{\\d|\\d}['\"]? [a-z]{2}");
  private static final Pattern CODE =
      Pattern.compile(
          "^\\s*(SELECT|INSERT|UPDATE|DELETE|CREATE|ALTER|DROP|SET|SHOW|AND|WHERE|FROM|<)\\b"
              + "|\\b(WHERE|FROM|VALUES)\\b|^(\\w+ )*c_\\w+( c_\\w+)*$|^c_\\w+ [A-Z]|\\{}|-src '");
  private static final Pattern FORMAT = Pattern.compile("%(?:(\\d+)\\$)?[,.\\d]*([a-zA-Z%])");

  /** Logs, the audit log, metrics' help, and what describes routes and settings. */
  private static final Pattern UNSEEN_CALL =
      Pattern.compile(
          "(LOG|log|logger)\\.\\w+|Setting\\.\\w+|Pattern\\.compile|Objects\\.requireNonNull"
              + "|.*\\.(counter|gauge|histogram|timer)");

  /** A programmer's mistakes, which a caller sees only as a reference to the log. */
  private static final Pattern UNSEEN_CLASS =
      Pattern.compile("AssertionError|UnsupportedOperationException|AuditLog\\.Entry");

  private final CompilationUnitTree unit;
  private final SourcePositions positions;
  private final List<Found> found;
  private final Map<String, ExpressionTree> constants = new HashMap<>();

  private SentenceFinder(CompilationUnitTree unit, SourcePositions positions, List<Found> found) {
    this.unit = unit;
    this.positions = positions;
    this.found = found;
  }

  static List<Found> in(List<Path> files) throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    List<Found> found = new ArrayList<>();
    try (StandardJavaFileManager manager =
        compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
      JavacTask task =
          (JavacTask)
              compiler.getTask(
                  null,
                  manager,
                  null,
                  List.of("-proc:none"),
                  null,
                  manager.getJavaFileObjectsFromPaths(files));
      SourcePositions positions = Trees.instance(task).getSourcePositions();
      for (CompilationUnitTree unit : task.parse()) {
        new SentenceFinder(unit, positions, found).scan(unit, null);
      }
    }
    return found;
  }

  @Override
  public Void visitClass(ClassTree type, Void unused) {
    for (Tree member : type.getMembers()) {
      if (member instanceof VariableTree field
          && field.getModifiers().getFlags().contains(Modifier.STATIC)
          && field.getInitializer() instanceof LiteralTree literal
          && literal.getValue() instanceof String text
          && text.contains("%s")) {
        constants.put(field.getName().toString(), literal);
      }
    }
    return super.visitClass(type, unused);
  }

  @Override
  public Void visitAnnotation(AnnotationTree annotation, Void unused) {
    return null;
  }

  @Override
  public Void visitNewClass(NewClassTree creation, Void unused) {
    return UNSEEN_CLASS.matcher(creation.getIdentifier().toString()).matches()
        ? null
        : super.visitNewClass(creation, unused);
  }

  @Override
  public Void visitLiteral(LiteralTree literal, Void unused) {
    return constants.containsValue(literal) || !isText(literal) ? null : record(literal);
  }

  @Override
  public Void visitBinary(BinaryTree sum, Void unused) {
    return isText(sum) ? record(sum) : super.visitBinary(sum, unused);
  }

  @Override
  public Void visitMethodInvocation(MethodInvocationTree call, Void unused) {
    if (isText(call)) {
      return record(call);
    }
    if (describesRoute(call)) {
      // The handler, which is among the arguments, may refuse with a sentence of its own.
      scan(call.getMethodSelect(), null);
      call.getArguments().stream().filter(each -> !isText(each)).forEach(each -> scan(each, null));
      return null;
    }
    return UNSEEN_CALL.matcher(name(call)).matches()
        ? null
        : super.visitMethodInvocation(call, unused);
  }

  private static boolean describesRoute(ExpressionTree tree) {
    return tree instanceof MethodInvocationTree call
        && call.getMethodSelect() instanceof MemberSelectTree select
        && (select.getIdentifier().contentEquals("summary")
            || select.getExpression() instanceof IdentifierTree owner
                && owner.getName().contentEquals("Route")
            || describesRoute(select.getExpression()));
  }

  private static String name(MethodInvocationTree call) {
    return call.getMethodSelect() instanceof MemberSelectTree select
        ? (select.getExpression() instanceof IdentifierTree owner ? owner.getName() : "")
            + "."
            + select.getIdentifier()
        : call.getMethodSelect().toString();
  }

  private boolean isText(ExpressionTree tree) {
    if (tree instanceof ParenthesizedTree group) {
      return isText(group.getExpression());
    } else if (tree instanceof ConditionalExpressionTree choice) {
      return isText(choice.getTrueExpression()) || isText(choice.getFalseExpression());
    } else if (tree instanceof BinaryTree sum) {
      return sum.getKind() == Tree.Kind.PLUS
          && (isText(sum.getLeftOperand()) || isText(sum.getRightOperand()));
    } else if (tree instanceof MethodInvocationTree call) {
      return !formatAndArguments(call).isEmpty();
    }
    return tree instanceof LiteralTree literal && literal.getValue() instanceof String;
  }

  /** Of {@code formatted} and {@code String.format}; empty for any other call. */
  private List<ExpressionTree> formatAndArguments(MethodInvocationTree call) {
    List<ExpressionTree> all = new ArrayList<>(call.getArguments());
    if (name(call).endsWith(".formatted")) {
      all.add(0, ((MemberSelectTree) call.getMethodSelect()).getExpression());
    } else if (!name(call).equals("String.format")) {
      return List.of();
    } else if (all.get(0).toString().startsWith("Locale.")) {
      all.remove(0);
    }
    if (all.get(0) instanceof IdentifierTree name) {
      all.set(0, constants.getOrDefault(name.getName().toString(), name));
    }
    return isText(all.get(0)) ? all : List.of();
  }

  private Void record(ExpressionTree text) {
    long line = unit.getLineMap().getLineNumber(positions.getStartPosition(unit, text));
    for (List<Object> parts : forms(text)) {
      StringBuilder template = new StringBuilder();
      List<String> values = new ArrayList<>();
      for (Object part : parts) {
        if (part instanceof Tree value) {
          template.append('{').append(values.size()).append('}');
          values.add(value.toString());
        } else {
          template.append(part);
        }
      }
      found.add(
          new Found(template.toString(), values, Path.of(unit.getSourceFile().toUri()), line));
    }
    return null;
  }

  /** Each form that the text can take, as a list of strings and of the trees of values. */
  private List<List<Object>> forms(ExpressionTree tree) {
    if (tree instanceof LiteralTree literal && literal.getValue() != null) {
      return List.of(List.of(literal.getValue().toString()));
    } else if (!isText(tree)) {
      scan(tree, null);
      return List.of(List.of(tree));
    } else if (tree instanceof ParenthesizedTree group) {
      return forms(group.getExpression());
    } else if (tree instanceof BinaryTree sum) {
      return joined(forms(sum.getLeftOperand()), forms(sum.getRightOperand()));
    }
    List<List<Object>> forms = new ArrayList<>();
    if (tree instanceof ConditionalExpressionTree choice) {
      forms.addAll(forms(choice.getTrueExpression()));
      forms.addAll(forms(choice.getFalseExpression()));
    } else {
      List<ExpressionTree> call = formatAndArguments((MethodInvocationTree) tree);
      for (List<Object> format : forms(call.get(0))) {
        forms.addAll(filled(format, call));
      }
    }
    return forms;
  }

  private List<List<Object>> filled(List<Object> format, List<ExpressionTree> call) {
    List<List<Object>> forms = List.of(List.of());
    int next = 1;
    for (Object part : format) {
      Object rest = part;
      if (part instanceof String text) {
        Matcher place = FORMAT.matcher(text);
        int from = 0;
        for (; place.find(); from = place.end()) {
          forms = joined(forms, List.of(List.of(text.substring(from, place.start()))));
          forms =
              joined(
                  forms,
                  switch (place.group(2)) {
                    case "%" -> List.of(List.of("%"));
                    case "n" -> List.of(List.of("\n"));
                    default -> {
                      int index =
                          place.group(1) == null ? next++ : Integer.parseInt(place.group(1));
                      // The last argument may be an array of several.
                      yield forms(call.get(Math.min(index, call.size() - 1)));
                    }
                  });
        }
        rest = text.substring(from);
      }
      forms = joined(forms, List.of(List.of(rest)));
    }
    return forms;
  }

  private static List<List<Object>> joined(List<List<Object>> starts, List<List<Object>> ends) {
    List<List<Object>> all = new ArrayList<>();
    for (List<Object> start : starts) {
      for (List<Object> end : ends) {
        List<Object> both = new ArrayList<>(start);
        both.addAll(end);
        all.add(both);
      }
    }
    return all;
  }
}
