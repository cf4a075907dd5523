package dev.gatehouse.extensions.internal.link;

import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.osgi.framework.Bundle;
import org.osgi.framework.hooks.weaving.WeavingHook;
import org.osgi.framework.hooks.weaving.WovenClass;

/**
 * Makes {@code System.exit}, {@code Runtime.exit} and {@code Runtime.halt} throw in a pack's
 * classes, as a security manager once did. It stops accidents, and is no sandbox.
 */
public final class ExitGuard implements WeavingHook {
  private static final String REFUSAL = "gatehouse$refuseExit";
  private static final String EXCEPTION = "java/lang/SecurityException";

  private final Predicate<Bundle> isPack;

  public ExitGuard(Predicate<Bundle> isPack) {
    this.isPack = isPack;
  }

  @Override
  public void weave(WovenClass woven) {
    if (isPack.test(woven.getBundleWiring().getBundle())) {
      byte[] guarded = guard(woven.getBytes());
      if (guarded != null) {
        woven.setBytes(guarded);
      }
    }
  }

  /** Null if the class stays as it is. */
  static byte @Nullable [] guard(byte[] code) {
    String constants = new String(code, StandardCharsets.ISO_8859_1);
    if (!constants.contains("\0\4exit") && !constants.contains("\0\4halt")) {
      return null;
    }
    try {
      ClassReader reader = new ClassReader(code);
      ClassWriter writer = new ClassWriter(reader, 0);
      CallRewriter rewriter = new CallRewriter(writer, reader);
      reader.accept(rewriter, 0);
      return rewriter.needed.isEmpty() ? null : writer.toByteArray();
    } catch (RuntimeException unreadable) {
      // The framework would never call a hook again that has thrown.
      return null;
    }
  }

  /** Sends each call to an added method with the same arguments, which leaves the frames valid. */
  private static final class CallRewriter extends ClassVisitor {
    private final String self;
    private final boolean isInterface;
    private final Set<String> needed = new HashSet<>();

    CallRewriter(ClassWriter writer, ClassReader reader) {
      super(Opcodes.ASM9, writer);
      self = reader.getClassName();
      isInterface = (reader.getAccess() & Opcodes.ACC_INTERFACE) != 0;
    }

    /** The descriptor of the method that stands in for this one, or null if it is no exit. */
    private @Nullable String standIn(String owner, String name) {
      boolean runtime = owner.equals("java/lang/Runtime");
      if (!(runtime || owner.equals("java/lang/System"))
          || !(name.equals("exit") || name.equals("halt"))) {
        return null;
      }
      String descriptor = runtime ? "(Ljava/lang/Runtime;I)V" : "(I)V";
      needed.add(descriptor);
      return descriptor;
    }

    @Override
    public MethodVisitor visitMethod(
        int access,
        String method,
        String type,
        @Nullable String generic,
        String @Nullable [] thrown) {
      return new MethodVisitor(api, super.visitMethod(access, method, type, generic, thrown)) {
        @Override
        public void visitMethodInsn(
            int opcode, String owner, String name, String of, boolean face) {
          String standIn = standIn(owner, name);
          if (standIn == null) {
            super.visitMethodInsn(opcode, owner, name, of, face);
          } else {
            super.visitMethodInsn(Opcodes.INVOKESTATIC, self, REFUSAL, standIn, isInterface);
          }
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String of, Handle maker, Object... given) {
          Object[] constants = given.clone();
          for (int i = 0; i < constants.length; i++) {
            String standIn =
                constants[i] instanceof Handle to ? standIn(to.getOwner(), to.getName()) : null;
            if (standIn != null) {
              constants[i] =
                  new Handle(Opcodes.H_INVOKESTATIC, self, REFUSAL, standIn, isInterface);
            }
          }
          super.visitInvokeDynamicInsn(name, of, maker, constants);
        }
      };
    }

    @Override
    public void visitEnd() {
      int access = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;
      for (String descriptor : needed) {
        MethodVisitor code = super.visitMethod(access, REFUSAL, descriptor, null, null);
        code.visitCode();
        code.visitTypeInsn(Opcodes.NEW, EXCEPTION);
        code.visitInsn(Opcodes.DUP);
        code.visitLdcInsn("A pack may not end the host's process");
        code.visitMethodInsn(
            Opcodes.INVOKESPECIAL, EXCEPTION, "<init>", "(Ljava/lang/String;)V", false);
        code.visitInsn(Opcodes.ATHROW);
        code.visitMaxs(3, 2);
        code.visitEnd();
      }
      super.visitEnd();
    }
  }
}
