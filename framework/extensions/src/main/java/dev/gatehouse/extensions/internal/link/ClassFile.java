package dev.gatehouse.extensions.internal.link;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * What one class declares, and what its methods refer to. A member goes by its name and descriptor.
 *
 * @param members the references in each member's code; none for a field
 * @param texts its string constants
 */
record ClassFile(Map<String, List<Reference>> members, Set<String> texts) {
  /** When a reference is resolved, once its method has been called. */
  enum Reach {
    /** Before the first branch, and outside any {@code try}. */
    ALWAYS,
    SOMETIMES,
    /** Inside a {@code try} that catches everything. */
    CAUGHT,
    /** Inside a {@code try} that expects a class to be missing. */
    OPTIONAL
  }

  /**
   * A use of a class.
   *
   * @param member null if the class is only named
   * @param virtual whether a subclass may answer the call instead
   */
  record Reference(String className, @Nullable String member, boolean virtual, Reach reach) {}

  /** Null if the class has no file, or one in a format that is not known yet. */
  static @Nullable ClassFile of(Class<?> type) {
    ClassFile file = new ClassFile(new HashMap<>(), new HashSet<>());
    try (InputStream in = type.getResourceAsStream("/" + Type.getInternalName(type) + ".class")) {
      if (in == null) {
        return null;
      }
      new ClassReader(in)
          .accept(new MemberReader(file), ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
      return file;
    } catch (IOException | IllegalArgumentException e) {
      return null;
    }
  }

  private static final class MemberReader extends ClassVisitor {
    private final ClassFile file;

    MemberReader(ClassFile file) {
      super(Opcodes.ASM9);
      this.file = file;
    }

    @Override
    public @Nullable FieldVisitor visitField(
        int access, String name, String type, @Nullable String generic, @Nullable Object value) {
      file.members().put(name + ":" + type, List.of());
      return null;
    }

    @Override
    public MethodVisitor visitMethod(
        int access,
        String name,
        String type,
        @Nullable String generic,
        String @Nullable [] thrown) {
      List<Reference> references = new ArrayList<>();
      file.members().put(name + type, references);
      return new CodeReader(references, file.texts());
    }
  }

  private static final class CodeReader extends MethodVisitor {
    private record TryBlock(Label start, Label end, Reach reach) {}

    private final List<Reference> references;
    private final Set<String> texts;
    private final List<TryBlock> blocks = new ArrayList<>();
    private final Set<Label> passed = new HashSet<>();
    private boolean branched;
    private boolean rethrows;

    CodeReader(List<Reference> references, Set<String> texts) {
      super(Opcodes.ASM9);
      this.references = references;
      this.texts = texts;
    }

    @Override
    public void visitTryCatchBlock(Label start, Label end, Label handler, @Nullable String caught) {
      Reach reach =
          switch (String.valueOf(caught)) {
            case "java/lang/NoClassDefFoundError",
                "java/lang/LinkageError",
                "java/lang/NoSuchMethodError",
                "java/lang/NoSuchFieldError" ->
                Reach.OPTIONAL;
            case "java/lang/Throwable", "java/lang/Error" -> Reach.CAUGHT;
            default -> Reach.SOMETIMES;
          };
      blocks.add(new TryBlock(start, end, reach));
    }

    @Override
    public void visitLabel(Label label) {
      // Without debug information, only jumps and try blocks have labels.
      branched = true;
      passed.add(label);
    }

    @Override
    public void visitJumpInsn(int opcode, Label label) {
      branched = true;
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
      note(type, null, false);
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String type) {
      note(owner, name + ":" + type, false);
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String type, boolean face) {
      rethrows |= name.equals("addSuppressed");
      note(
          owner, name + type, opcode == Opcodes.INVOKEVIRTUAL || opcode == Opcodes.INVOKEINTERFACE);
    }

    @Override
    public void visitInvokeDynamicInsn(String name, String type, Handle maker, Object... given) {
      visitLdcInsn(Type.getReturnType(type));
      for (Object constant : given) {
        visitLdcInsn(constant);
      }
    }

    @Override
    public void visitLdcInsn(Object constant) {
      if (constant instanceof String text) {
        texts.add(text);
      } else if (constant instanceof Type type && type.getSort() == Type.OBJECT) {
        note(type.getInternalName(), null, false);
      } else if (constant instanceof Handle lambda && lambda.getTag() >= Opcodes.H_INVOKEVIRTUAL) {
        note(lambda.getOwner(), lambda.getName() + lambda.getDesc(), true);
      }
    }

    /** A try-with-resources catches everything too, but only to throw it again. */
    @Override
    public void visitEnd() {
      references.replaceAll(
          use ->
              rethrows && use.reach() == Reach.CAUGHT
                  ? new Reference(use.className(), use.member(), use.virtual(), Reach.SOMETIMES)
                  : use);
    }

    private void note(String owner, @Nullable String member, boolean virtual) {
      if (owner.startsWith("[") || owner.startsWith("java/")) {
        return;
      }
      Reach reach = branched ? Reach.SOMETIMES : Reach.ALWAYS;
      for (TryBlock block : blocks) {
        if (passed.contains(block.start())
            && !passed.contains(block.end())
            && block.reach().compareTo(reach) > 0) {
          reach = block.reach();
        }
      }
      references.add(new Reference(owner.replace('/', '.'), member, virtual, reach));
    }
  }
}
