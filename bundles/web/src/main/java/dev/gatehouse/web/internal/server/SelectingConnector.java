package dev.gatehouse.web.internal.server;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.concurrent.Executor;
import org.eclipse.jetty.io.ManagedSelector;
import org.eclipse.jetty.io.SelectorManager;
import org.eclipse.jetty.io.SocketChannelEndPoint;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.thread.Scheduler;

/** A connector whose selectors answer requests themselves, as {@link ServerThreads} describes. */
final class SelectingConnector extends ServerConnector {
  /** Checks are answered on these threads, so there is one for each processor. */
  private static final int SELECTORS = Math.min(16, Runtime.getRuntime().availableProcessors());

  SelectingConnector(Server server, ConnectionFactory... factories) {
    super(server, -1, SELECTORS, factories);
  }

  @Override
  protected SelectorManager newSelectorManager(
      Executor executor, Scheduler scheduler, int selectors) {
    ServerThreads threads = (ServerThreads) executor;
    return new ServerConnectorManager(threads.forSelectors(scheduler), scheduler, selectors) {
      @Override
      protected ManagedSelector newSelector(int id) {
        return new RoundSelector(this, id);
      }
    };
  }

  @Override
  protected SocketChannelEndPoint newEndPoint(
      SocketChannel channel, ManagedSelector selector, SelectionKey key) {
    SocketChannelEndPoint endPoint =
        new SocketChannelEndPoint(channel, selector, key, getScheduler()) {
          @Override
          public int fill(ByteBuffer buffer) throws IOException {
            if (ServerThreads.isBetweenRounds()) {
              // The selector reports what has arrived, in a round that may answer it.
              return 0;
            }
            ServerThreads.deferTo(((RoundSelector) selector).deferred);
            return super.fill(buffer);
          }
        };
    endPoint.setIdleTimeout(getIdleTimeout());
    return endPoint;
  }

  /** Does the deferred work after each round of requests, before it waits for the next. */
  private static final class RoundSelector extends ManagedSelector {
    private final DeferredWork deferred = new DeferredWork();

    RoundSelector(SelectorManager manager, int id) {
      super(manager, id);
    }

    @Override
    protected int nioSelect(Selector selector, boolean now) throws IOException {
      deferred.selectorAsleep();
      try {
        // That work has changed what the connections wait for, which Jetty must take in first.
        return deferred.runAll() ? 0 : super.nioSelect(selector, now);
      } finally {
        deferred.selectorAwake();
      }
    }
  }
}
