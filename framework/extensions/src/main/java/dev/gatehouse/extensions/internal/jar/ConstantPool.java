package dev.gatehouse.extensions.internal.jar;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;

/**
 * The table of names at the start of a class file. Unlike a bytecode library, it need not know the
 * file's version of Java. A malformed file throws a {@link RuntimeException}.
 */
public final class ConstantPool {
  private static final int COUNT_AT = 8;
  private static final int TEXT = 1;
  private static final int CLASS = 7;
  private static final int METHOD = 10;

  private final byte[] file;
  private final ByteBuffer bytes;

  /** Where each entry begins. Entry 0, and the one after a long or a double, are unused and 0. */
  private final int[] starts;

  private final int end;

  public ConstantPool(byte[] classFile) {
    file = classFile;
    bytes = ByteBuffer.wrap(classFile);
    starts = new int[bytes.getChar(COUNT_AT)];
    int at = COUNT_AT + 2;
    int entry = 1;
    while (entry < starts.length) {
      starts[entry] = at;
      int size =
          switch (file[at]) {
            case TEXT -> 3 + bytes.getChar(at + 1);
            case CLASS, 8, 16, 19, 20 -> 3;
            case 15 -> 4;
            case 3, 4, 9, METHOD, 11, 12, 17, 18 -> 5;
            case 5, 6 -> 9;
            default -> throw new IllegalArgumentException("Unknown constant " + file[at]);
          };
      entry += file[at] == 5 || file[at] == 6 ? 2 : 1;
      at += size;
    }
    end = at;
  }

  /** The classes that this one extends, implements, calls or creates, and itself. */
  Set<String> classNames() {
    Set<String> names = new HashSet<>();
    for (int start : starts) {
      if (file[start] == CLASS) {
        names.add(text(follow(start, 1)).replace('/', '.'));
      }
    }
    return names;
  }

  /**
   * Points calls of static methods at a class that has methods of the same names and types.
   *
   * @param owners the classes whose calls are looked at, such as {@code java/lang/System}
   * @param methods such as {@code java/lang/System.exit(I)V}
   * @return the same array if no such method is called
   */
  public byte[] redirect(Set<String> owners, Set<String> methods, String target) {
    ByteBuffer changed = null;
    for (int start : starts) {
      if (file[start] != METHOD) {
        continue;
      }
      String owner = text(follow(follow(start, 1), 1));
      int method = follow(start, 3);
      if (owners.contains(owner)
          && methods.contains(owner + "." + text(follow(method, 1)) + text(follow(method, 3)))) {
        changed = changed == null ? ByteBuffer.wrap(file.clone()) : changed;
        changed.putChar(start + 1, (char) (starts.length + 1));
      }
    }
    if (changed == null || starts.length + 2 > Character.MAX_VALUE) {
      return file;
    }
    changed.putChar(COUNT_AT, (char) (starts.length + 2));
    byte[] name = target.replace('.', '/').getBytes(StandardCharsets.UTF_8);
    ByteBuffer added = ByteBuffer.allocate(name.length + 6);
    added.put((byte) TEXT).putChar((char) name.length).put(name);
    added.put((byte) CLASS).putChar((char) starts.length);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(changed.array(), 0, end);
    out.writeBytes(added.array());
    out.write(file, end, file.length - end);
    return out.toByteArray();
  }

  /** The start of the entry whose number stands at this offset of another. */
  private int follow(int start, int offset) {
    return starts[bytes.getChar(start + offset)];
  }

  private String text(int start) {
    return new String(file, start + 3, bytes.getChar(start + 1), StandardCharsets.UTF_8);
  }
}
