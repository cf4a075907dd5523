package dev.gatehouse.web.internal.server;

import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.handler.GracefulHandler;

/** Has a stop wait for requests, except those that were answered for a thread that hangs. */
final class DrainingHandler extends GracefulHandler {
  private final ServerThreads threads;

  DrainingHandler(ServerThreads threads, Handler handler) {
    super(handler);
    this.threads = threads;
  }

  @Override
  public long getCurrentStreamWrapperCount() {
    return Math.max(0, super.getCurrentStreamWrapperCount() - threads.abandoned());
  }
}
