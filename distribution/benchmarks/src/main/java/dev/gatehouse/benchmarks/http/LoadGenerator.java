package dev.gatehouse.benchmarks.http;

import dev.gatehouse.benchmarks.rig.Rig;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Keeps one request in flight on each of its connections, and verifies every answer. It is one
 * thread on bare sockets, since whatever a client costs makes two servers look more alike.
 */
final class LoadGenerator {
  private static final int CONNECTIONS = 32;
  private static final String LENGTH = "Content-Length: ";

  private final int port;
  private final List<Exchange> exchanges;
  private final ByteBuffer out = ByteBuffer.allocateDirect(1024);
  private int next;

  LoadGenerator(int port, List<Exchange> exchanges) {
    this.port = port;
    this.exchanges = exchanges;
  }

  double answersPerSecond(Duration time) throws IOException {
    List<SocketChannel> channels = new ArrayList<>();
    try (Selector selector = Selector.open()) {
      for (int i = 0; i < CONNECTIONS; i++) {
        SocketChannel channel = SocketChannel.open(new InetSocketAddress("127.0.0.1", port));
        channels.add(channel);
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
        Line line = new Line(channel);
        channel.register(selector, SelectionKey.OP_READ, line);
        line.ask();
      }
      return drive(selector, time);
    } finally {
      for (SocketChannel channel : channels) {
        channel.close();
      }
    }
  }

  private double drive(Selector selector, Duration time) throws IOException {
    long start = System.nanoTime();
    long answers = 0;
    for (int inFlight = CONNECTIONS; inFlight > 0; selector.selectedKeys().clear()) {
      if (selector.select(30_000) == 0) {
        throw new IOException("The server stopped answering");
      }
      boolean more = System.nanoTime() - start < time.toNanos();
      for (SelectionKey key : selector.selectedKeys()) {
        Line line = (Line) key.attachment();
        if (line.answered()) {
          answers++;
          if (more) {
            line.ask();
          } else {
            inFlight--;
          }
        }
      }
    }
    return answers * 1000 / Rig.millisSince(start);
  }

  private final class Line {
    private final SocketChannel channel;
    private final ByteBuffer in = ByteBuffer.allocate(4096);
    private int asked;

    Line(SocketChannel channel) {
      this.channel = channel;
    }

    void ask() throws IOException {
      asked = next++ % exchanges.size();
      out.clear().put(exchanges.get(asked).request()).flip();
      while (out.hasRemaining()) {
        channel.write(out);
      }
    }

    boolean answered() throws IOException {
      if (channel.read(in) < 0) {
        throw new IOException("The server closed a connection");
      }
      String text = new String(in.array(), 0, in.position(), StandardCharsets.ISO_8859_1);
      int body = text.indexOf("\r\n\r\n") + 4;
      if (body < 4) {
        return false;
      }
      int digits = text.indexOf(LENGTH) + LENGTH.length();
      if (text.length() < body + Integer.parseInt(text, digits, text.indexOf('\r', digits), 10)) {
        return false;
      }
      Exchange exchange = exchanges.get(asked);
      if (!text.startsWith("HTTP/1.1 200") || !text.contains(exchange.expected())) {
        String request = new String(exchange.request(), StandardCharsets.UTF_8);
        throw new IllegalStateException("Wrong answer to " + request + ": " + text);
      }
      in.clear();
      return true;
    }
  }
}
