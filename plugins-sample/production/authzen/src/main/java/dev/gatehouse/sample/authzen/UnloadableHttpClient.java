package dev.gatehouse.sample.authzen;

import java.net.http.HttpClient;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** An HTTP client whose threads do not keep a stopped pack in memory. */
final class UnloadableHttpClient {
  private final ExecutorService workers =
      Executors.newCachedThreadPool(work -> new Thread(work, "gatehouse-authzen"));
  private final HttpClient client;

  UnloadableHttpClient() {
    // Before Java 21 a client cannot be closed: its selector thread ends only once the client has
    // been collected. It must not inherit the pack's class loader for that time.
    Thread current = Thread.currentThread();
    ClassLoader ofPack = current.getContextClassLoader();
    current.setContextClassLoader(ClassLoader.getPlatformClassLoader());
    try {
      client =
          HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).executor(workers).build();
    } finally {
      current.setContextClassLoader(ofPack);
    }
  }

  HttpClient client() {
    return client;
  }

  void close() throws Exception {
    try {
      if (client instanceof AutoCloseable closeable) {
        closeable.close();
      }
    } finally {
      workers.shutdownNow();
    }
  }
}
