package dev.gatehouse.extensions.internal.link;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;

/** Finds the classes that the host might call, by their files: they may be unable to load. */
public final class EntryClasses {
  private EntryClasses() {}

  /** Those concrete classes among the named ones that have a supertype which passes the test. */
  public static Set<String> among(
      ClassLoader loader, Collection<String> names, Predicate<String> isHostType) {
    Map<String, List<String>> subtypes = new HashMap<>();
    Set<String> concrete = new TreeSet<>();
    for (String name : names) {
      try (InputStream in = loader.getResourceAsStream(name.replace('.', '/') + ".class")) {
        ClassReader file = new ClassReader(in);
        List<String> supertypes = new ArrayList<>(List.of(file.getInterfaces()));
        supertypes.add(String.valueOf(file.getSuperName()));
        for (String supertype : supertypes) {
          subtypes.computeIfAbsent(supertype.replace('/', '.'), any -> new ArrayList<>()).add(name);
        }
        if ((file.getAccess() & Opcodes.ACC_ABSTRACT) == 0 && !isHostType.test(name)) {
          concrete.add(name);
        }
      } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException unreadable) {
        // If anything uses it, the link check will say so.
      }
    }
    Set<String> found = new HashSet<>();
    List<String> pending = new ArrayList<>(subtypes.keySet().stream().filter(isHostType).toList());
    for (int i = 0; i < pending.size(); i++) {
      subtypes.getOrDefault(pending.get(i), List.of()).stream()
          .filter(found::add)
          .forEach(pending::add);
    }
    concrete.retainAll(found);
    return concrete;
  }
}
