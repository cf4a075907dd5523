package dev.gatehouse.extensions.internal.jvm;

import dev.gatehouse.extensions.internal.jar.ConstantPool;
import dev.gatehouse.extensions.redirect.JdkCalls;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Set;
import org.osgi.framework.hooks.weaving.WovenClass;

/** Points a pack's calls of the JDK at {@link JdkCalls}, as each of its classes is loaded. */
final class CallRedirector {
  private final Set<String> owners = new HashSet<>();
  private final Set<String> methods = new HashSet<>();

  CallRedirector() {
    for (Method method : JdkCalls.class.getMethods()) {
      ReplacesMethodOf original = method.getAnnotation(ReplacesMethodOf.class);
      if (original != null) {
        String owner = original.value().getName().replace('.', '/');
        MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
        owners.add(owner);
        methods.add(owner + "." + method.getName() + type.toMethodDescriptorString());
      }
    }
  }

  void redirect(WovenClass woven) {
    byte[] original = woven.getBytes();
    byte[] redirected;
    try {
      redirected = new ConstantPool(original).redirect(owners, methods, JdkCalls.class.getName());
    } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
      // The JVM will say what is wrong with it.
      return;
    }
    if (redirected != original) {
      woven.setBytes(redirected);
      woven.getDynamicImports().add(JdkCalls.class.getPackageName());
    }
  }
}
