package dev.gatehouse.extensions.internal.link;

import dev.gatehouse.extensions.internal.link.ClassFile.Reach;
import dev.gatehouse.extensions.internal.link.ClassFile.Reference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the classes and members that code would lack when it runs. It loads classes, but
 * initialises none.
 *
 * <p>It follows calls from the classes it is given. In the author's own code every branch counts.
 * In a library only what a method always does counts, because libraries are full of branches for
 * dependencies that few of their users have.
 */
public final class LinkCheck {
  private static final Pattern ORGANISATION =
      Pattern.compile(
          "(\\w+\\.git(hub|lab|ee)\\.|(com|org|net|edu|gov|co|ac)\\.\\w\\w\\.|\\w\\w\\.(com|org|net|edu|gov|co|ac)\\.|\\w+\\.)?\\w+\\.");
  private static final Pattern RELOCATED =
      Pattern.compile("\\.(shad(e|ed|ow)|repackaged?|relocated?|third_?party|vendor|deps)\\.");
  private static final String INITIALISER = "<clinit>()V";

  private record Method(Class<?> type, String member) {}

  private final ClassLoader loader;
  private final Set<String> roots;
  private final Set<String> organisations = new HashSet<>();
  private final Map<Class<?>, Optional<ClassFile>> files = new HashMap<>();
  private final Set<Method> seen = new HashSet<>();
  private final Deque<Method> queue = new ArrayDeque<>();

  /** By the name of the class that is at fault. */
  private final Map<String, LinkFault> faults = new LinkedHashMap<>();

  private LinkCheck(ClassLoader loader, Collection<String> roots) {
    this.loader = loader;
    this.roots = new LinkedHashSet<>(roots);
    roots.forEach(root -> organisations.add(organisation(root)));
  }

  /**
   * What is lacking when objects of these classes are made, and called through their supertypes.
   */
  public static List<LinkFault> of(ClassLoader loader, Collection<String> roots) {
    return new LinkCheck(loader, roots).run();
  }

  private List<LinkFault> run() {
    for (String name : roots) {
      Class<?> root = load(name, name);
      if (root != null) {
        use(root);
        construct(root);
        members(root).keySet().stream()
            .filter(member -> member.matches("(<init>|activate|lambda\\$.*)\\(.*"))
            .forEach(member -> reach(root, member));
      }
    }
    while (!queue.isEmpty()) {
      follow(queue.remove());
    }
    faults.entrySet().removeIf(fault -> fault.getValue().absentClass() && isProbed(fault.getKey()));
    return List.copyOf(faults.values());
  }

  private void follow(Method method) {
    Class<?> user = method.type();
    boolean own = isOwn(user);
    // A strategy that catches everything does so to deny, and not to do without a library.
    boolean answers = roots.contains(user.getName()) && !method.member().endsWith(")V");
    Reach counts = !own ? Reach.ALWAYS : answers ? Reach.CAUGHT : Reach.SOMETIMES;
    for (Reference reference : members(user).getOrDefault(method.member(), List.of())) {
      Class<?> owner =
          reference.reach().compareTo(counts) <= 0
              ? load(user.getName(), reference.className())
              : null;
      String member = reference.member();
      if (owner == null || member == null) {
        continue;
      }
      Class<?> declaring = declaring(owner, member);
      if (declaring == null) {
        String name = owner.getName() + "." + member.split("[(:]", 2)[0];
        fault(name, user.getName(), name + ", which this version of that class lacks", false);
        continue;
      }
      use(declaring);
      if (!reference.virtual() || (own && isOwn(declaring))) {
        reach(declaring, member);
      }
      if (member.startsWith("<init>") && isOwn(owner)) {
        construct(owner);
      }
    }
  }

  /** Has the JVM verify the class, and follows its static initialiser. */
  @SuppressWarnings("ReturnValueIgnored") // Only the linking is wanted.
  private void use(Class<?> type) {
    if (reach(type, INITIALISER)) {
      try {
        // The one way to have a class linked without initialising it.
        type.getFields();
      } catch (LinkageError e) {
        if (isOwn(type)) {
          failed(type.getName(), type.getName(), e);
        }
      }
    }
  }

  /** Whoever gets the object may call what it overrides. */
  private void construct(Class<?> type) {
    List<Class<?>> all = hierarchy(type);
    for (Class<?> one : all) {
      for (String member : isOwn(one) ? members(one).keySet() : Set.<String>of()) {
        if (!member.startsWith("<")
            && all.stream().anyMatch(other -> other != one && declares(other, member))) {
          reach(one, member);
        }
      }
    }
  }

  private boolean reach(Class<?> type, String member) {
    Method method = new Method(type, member);
    return type.getClassLoader() == loader && seen.add(method) && queue.add(method);
  }

  private @Nullable Class<?> load(String user, String name) {
    try {
      return faults.containsKey(name) ? null : Class.forName(name, false, loader);
    } catch (ClassNotFoundException e) {
      absent(user, name);
    } catch (LinkageError | SecurityException e) {
      failed(user, name, e);
    }
    return null;
  }

  private void failed(String user, String name, Throwable thrown) {
    String message = String.valueOf(thrown.getMessage());
    if (thrown instanceof NoClassDefFoundError && !message.contains(" ")) {
      absent(name, message.replaceAll("^\\[*L(.*);$", "$1").replace('/', '.'));
    } else {
      String why =
          thrown.getClass().getSimpleName() + ": " + message.lines().findFirst().orElse("");
      fault(name, user, "the class " + name + ", which cannot be loaded (" + why + ")", false);
    }
  }

  private void absent(String user, String name) {
    fault(name, user, "the class " + name + ", which the pack neither holds nor imports", true);
  }

  private void fault(String key, String user, String lack, boolean absentClass) {
    faults.putIfAbsent(key, new LinkFault(user, lack, absentClass));
  }

  /** Code that looks a class up by name before it uses that package can do without it. */
  private boolean isProbed(String absent) {
    Pattern sibling = Pattern.compile(Pattern.quote(packageOf(absent)) + "[A-Z][\\w$]*");
    return seen.stream()
        .map(Method::type)
        .distinct()
        .filter(type -> isOwn(type) && !packageOf(type.getName()).equals(packageOf(absent)))
        .flatMap(type -> file(type).stream())
        .flatMap(file -> file.texts().stream())
        .anyMatch(text -> sibling.matcher(text).matches());
  }

  private boolean isOwn(Class<?> type) {
    String name = type.getName();
    return type.getClassLoader() == loader
        && (roots.contains(name)
            || (organisations.contains(organisation(name)) && !RELOCATED.matcher(name).find()));
  }

  private static String organisation(String className) {
    Matcher start = ORGANISATION.matcher(className);
    return start.lookingAt() ? start.group() : "";
  }

  private static String packageOf(String className) {
    return className.substring(0, className.lastIndexOf('.') + 1);
  }

  private @Nullable Class<?> declaring(Class<?> owner, String member) {
    if (isJdk(owner)) {
      return owner;
    }
    return (member.startsWith("<") ? List.<Class<?>>of(owner) : hierarchy(owner))
        .stream().filter(type -> declares(type, member)).findFirst().orElse(null);
  }

  /** Reflection would load every class that the members name, so it is used on the JDK alone. */
  private boolean declares(Class<?> type, String member) {
    if (!isJdk(type)) {
      return file(type).map(file -> file.members().containsKey(member)).orElse(true);
    }
    return member.contains(":")
        ? Stream.of(type.getDeclaredFields()).anyMatch(f -> member.startsWith(f.getName() + ":"))
        : Stream.of(type.getDeclaredMethods()).anyMatch(m -> member.startsWith(m.getName() + "("));
  }

  private static boolean isJdk(Class<?> type) {
    return type.getModule().isNamed();
  }

  /** The class, its superclasses, and then their interfaces. */
  private static List<Class<?>> hierarchy(Class<?> type) {
    List<Class<?>> all = new ArrayList<>();
    for (Class<?> next = type; next != null; next = next.getSuperclass()) {
      all.add(next);
    }
    for (int i = 0; i < all.size(); i++) {
      Stream.of(all.get(i).getInterfaces()).filter(one -> !all.contains(one)).forEach(all::add);
    }
    if (type.isInterface()) {
      all.add(Object.class);
    }
    return all;
  }

  private Map<String, List<Reference>> members(Class<?> type) {
    return file(type).map(ClassFile::members).orElse(Map.of());
  }

  private Optional<ClassFile> file(Class<?> type) {
    return files.computeIfAbsent(type, unread -> Optional.ofNullable(ClassFile.of(unread)));
  }
}
