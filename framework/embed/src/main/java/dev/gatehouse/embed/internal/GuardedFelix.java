package dev.gatehouse.embed.internal;

import java.io.InputStream;
import java.util.Map;
import org.apache.felix.framework.Felix;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleException;
import org.slf4j.LoggerFactory;

/**
 * A Felix that only its owner can stop. Every bundle can reach the framework as bundle 0, and some
 * stop it when they are done, as a shell does at the end of its input.
 */
@SuppressWarnings("unchecked") // Felix implements the methods that this inherits with raw types.
final class GuardedFelix extends Felix {
  private volatile boolean released;

  GuardedFelix(Map<String, Object> settings) {
    super(settings);
  }

  /** Lets the framework be stopped from now on. */
  void release() {
    released = true;
  }

  @Override
  public void stop() throws BundleException {
    if (!released) {
      throw refusal("stop");
    }
    super.stop();
  }

  @Override
  public void stop(int options) throws BundleException {
    stop();
  }

  @Override
  public void update() throws BundleException {
    throw refusal("restart");
  }

  @Override
  public void update(@Nullable InputStream ignored) throws BundleException {
    update();
  }

  private static BundleException refusal(String verb) {
    String caller =
        StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .map(StackWalker.StackFrame::getClassName)
                        .filter(
                            name ->
                                !name.equals(GuardedFelix.class.getName())
                                    && !name.startsWith("jdk."))
                        .findFirst())
            .orElse("A pack");
    String message = caller + " tried to " + verb + " the framework, which a pack may not do";
    LoggerFactory.getLogger(GuardedFelix.class).warn(message);
    return new BundleException(message, BundleException.INVALID_OPERATION);
  }
}
