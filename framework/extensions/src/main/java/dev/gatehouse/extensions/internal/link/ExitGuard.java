package dev.gatehouse.extensions.internal.link;

import dev.gatehouse.extensions.redirect.BundleCalls;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.osgi.framework.Bundle;
import org.osgi.framework.hooks.weaving.WeavingHook;
import org.osgi.framework.hooks.weaving.WovenClass;

/**
 * Makes {@code System.exit}, {@code Runtime.exit} and {@code Runtime.halt} throw in a pack's
 * classes, as a security manager once did, and likewise stopping a bundle of the host or a pack. It
 * stops accidents, and is no sandbox.
 */
public final class ExitGuard implements WeavingHook {

  private static final String EXCEPTION = "java/lang/SecurityException";

  private static final String BUNDLE = "org/osgi/framework/Bundle";
  private static final String FRAMEWORK = "org/osgi/framework/launch/Framework";
  private static final Set<String> ENDING = Set.of("stop", "update", "uninstall");

  /** A guarded call, and the added method that stands in for it. */
  private record StandIn(String owner, String method, String original) {
    static @Nullable StandIn of(String owner, String method, String descriptor) {
      boolean guarded =
          switch (owner) {
            case "java/lang/System", "java/lang/Runtime" ->
                method.equals("exit") || method.equals("halt");
            case BUNDLE, FRAMEWORK -> ENDING.contains(method);
            default -> false;
          };
      return guarded ? new StandIn(owner, method, descriptor) : null;
    }

    String name() {
      return "gatehouse$" + method;
    }

    String descriptor() {
      return owner.equals("java/lang/System")
          ? original
          : "(L" + owner + ";" + original.substring(1);
    }
  }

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
        woven.getDynamicImports().add(BundleCalls.class.getPackageName());
      }
    }
  }

  /** Null if the class stays as it is. */
  static byte @Nullable [] guard(byte[] code) {
    String constants = new String(code, StandardCharsets.ISO_8859_1);
    if (Stream.of("\0\4exit", "\0\4halt", BUNDLE, FRAMEWORK).noneMatch(constants::contains)) {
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
    private final Set<StandIn> needed = new HashSet<>();

    CallRewriter(ClassWriter writer, ClassReader reader) {
      super(Opcodes.ASM9, writer);
      self = reader.getClassName();
      isInterface = (reader.getAccess() & Opcodes.ACC_INTERFACE) != 0;
    }

    private @Nullable StandIn standIn(String owner, String name, String descriptor) {
      StandIn standIn = StandIn.of(owner, name, descriptor);
      if (standIn != null) {
        needed.add(standIn);
      }
      return standIn;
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
          StandIn standIn = standIn(owner, name, of);
          if (standIn == null) {
            super.visitMethodInsn(opcode, owner, name, of, face);
          } else {
            super.visitMethodInsn(
                Opcodes.INVOKESTATIC, self, standIn.name(), standIn.descriptor(), isInterface);
          }
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String of, Handle maker, Object... given) {
          Object[] constants = given.clone();
          for (int i = 0; i < constants.length; i++) {
            StandIn standIn =
                constants[i] instanceof Handle to
                    ? standIn(to.getOwner(), to.getName(), to.getDesc())
                    : null;
            if (standIn != null) {
              constants[i] =
                  new Handle(
                      Opcodes.H_INVOKESTATIC,
                      self,
                      standIn.name(),
                      standIn.descriptor(),
                      isInterface);
            }
          }
          super.visitInvokeDynamicInsn(name, of, maker, constants);
        }
      };
    }

    @Override
    public void visitEnd() {
      int access = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;
      for (StandIn standIn : needed) {
        MethodVisitor code =
            super.visitMethod(access, standIn.name(), standIn.descriptor(), null, null);
        code.visitCode();
        if (ENDING.contains(standIn.method())) {
          checkAndCall(code, standIn);
        } else {
          refuse(code);
        }
        code.visitMaxs(3, 2);
        code.visitEnd();
      }
      super.visitEnd();
    }

    private static void refuse(MethodVisitor code) {
      code.visitTypeInsn(Opcodes.NEW, EXCEPTION);
      code.visitInsn(Opcodes.DUP);
      code.visitLdcInsn("A pack may not end the host's process");
      code.visitMethodInsn(
          Opcodes.INVOKESPECIAL, EXCEPTION, "<init>", "(Ljava/lang/String;)V", false);
      code.visitInsn(Opcodes.ATHROW);
    }

    private static void checkAndCall(MethodVisitor code, StandIn call) {
      code.visitVarInsn(Opcodes.ALOAD, 0);
      code.visitMethodInsn(
          Opcodes.INVOKESTATIC,
          Type.getInternalName(BundleCalls.class),
          "requireForeign",
          "(L" + BUNDLE + ";)V",
          false);
      code.visitVarInsn(Opcodes.ALOAD, 0);
      for (Type only : Type.getArgumentTypes(call.original())) {
        code.visitVarInsn(only.getOpcode(Opcodes.ILOAD), 1);
      }
      code.visitMethodInsn(
          Opcodes.INVOKEINTERFACE, call.owner(), call.method(), call.original(), true);
      code.visitInsn(Opcodes.RETURN);
    }
  }
}
