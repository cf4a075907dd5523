package dev.gatehouse.it.faults;

import static dev.gatehouse.it.HostRule.eventually;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeTrue;

import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.Run;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.h2.mvstore.DataUtils;
import org.junit.ClassRule;
import org.junit.FixMethodOrder;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.junit.runners.MethodSorters;

/**
 * Acknowledged writes are in the embedded database's file at every moment. A copy of the file,
 * taken while the process is frozen, is what a kill at that moment would leave.
 *
 * <p>The soak is the same test with {@code -Dsoak.copies=1000}. {@code -Dsoak.distribution=DIR}
 * runs it on another build.
 */
// By name, so that the test which leaves the host dead comes last.
@FixMethodOrder(MethodSorters.NAME_ASCENDING)
public class EmbeddedDurabilityIT {
  private static final int COPIES = Integer.getInteger("soak.copies", 24);
  private static final int COPIES_BETWEEN_KILLS = 50;
  private static final Duration SLOW_PACE = Duration.ofMillis(COPIES > 100 ? 1500 : 0);
  private static final int BLOCK = 4096;

  @ClassRule
  public static final HostRule HOST =
      new HostRule()
          .distribution(
              new Distribution(
                  Path.of(
                      System.getProperty("soak.distribution", Distribution.built().root() + ""))));

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
  private final AtomicInteger numbers = new AtomicInteger();
  private final List<String> losses = new ArrayList<>();

  @Test
  public void noFrozenCopyOfAnAgedFileLacksAnAcknowledgedWrite() throws Exception {
    for (int i = 0; i < 20; i++) {
      write();
    }
    for (int done = 0; done < COPIES; done += COPIES_BETWEEN_KILLS) {
      killAndAge();
      int round = Math.min(COPIES_BETWEEN_KILLS, COPIES - done);
      for (int i = 0; i < round / 3; i++) {
        // The pace is what is tested here: H2 treats a chunk by its age.
        Thread.sleep(SLOW_PACE.toMillis());
        write();
        freezeAndCompare("slow");
      }
      copyUnderFastWrites(round - round / 3);
    }
    HOST.kill();
    compare("killed", Set.copyOf(acknowledged), copy());
    System.out.printf("%d copies, %d writes, %d losses%n", COPIES, numbers.get(), losses.size());
    assertEquals(List.of(), losses);
  }

  @Test
  public void afterAFullDiskWritesWorkAgainAndTheLogNamesTheCause() throws IOException {
    assumeTrue("Skipped: prlimit is missing", Files.isExecutable(Path.of("/usr/bin/prlimit")));
    HOST.operator().post("/users", Map.of("id", "clerk", "name", "clerk", "enabled", true)).ok();
    // The limit also holds for the log, so it lies well above that file's size.
    limitFiles(Long.toString(Files.size(file()) + 200_000));
    try {
      eventually()
          .until(
              () ->
                  HOST.operator()
                          .patch(
                              "/users/clerk",
                              Map.of("extended", "x".repeat(3_000_000) + numbers.incrementAndGet()))
                          .status()
                      == 503);
      eventually().until(() -> HOST.log().contains("gatehouse.mv.db: File too large"));
      HOST.operator().get("/users/clerk").ok();
    } finally {
      limitFiles("unlimited");
    }
    eventually()
        .until(
            () -> HOST.operator().patch("/users/clerk", Map.of("alias", "After")).status() == 200);
    Object inMemory = HOST.operator().get("/users/clerk").ok();
    HOST.anonymous().withoutPrefix().get("/health/ready").expect(200);
    HOST.kill();
    assertEquals(inMemory, HOST.start().operator().get("/users/clerk").ok());
  }

  private void copyUnderFastWrites(int copies) throws Exception {
    AtomicBoolean wanted = new AtomicBoolean(true);
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              while (wanted.get()) {
                write();
              }
            });
    try {
      for (int i = 0; i < copies; i++) {
        int before = acknowledged.size();
        eventually().until(() -> acknowledged.size() > before || writer.isDone());
        freezeAndCompare("fast");
      }
    } finally {
      wanted.set(false);
    }
    writer.join();
  }

  private void write() {
    int number = numbers.incrementAndGet();
    String id = "role-" + number;
    // Commits of many sizes fit into different gaps.
    String description = "x".repeat(1 + number * 37 % 250);
    HOST.operator().post("/roles", Map.of("id", id, "name", id, "description", description)).ok();
    acknowledged.add(id);
  }

  private void freezeAndCompare(String pace) throws IOException, SQLException {
    Set<String> expected;
    Path copy;
    signal("STOP");
    try {
      expected = Set.copyOf(acknowledged);
      copy = copy();
    } finally {
      signal("CONT");
    }
    compare(pace, expected, copy);
  }

  /** Reads the copy with H2 alone, so that nothing of ours can mend it. */
  private void compare(String when, Set<String> expected, Path copy) throws SQLException {
    Set<String> missing = new HashSet<>(expected);
    String url = "jdbc:h2:" + copy.resolveSibling("copy") + ";MAX_COMPACT_TIME=0";
    try (Connection connection = DriverManager.getConnection(url, "sa", "");
        Statement statement = connection.createStatement();
        ResultSet roles = statement.executeQuery("SELECT c_roleid FROM t_role")) {
      while (roles.next()) {
        missing.remove(roles.getString(1));
      }
    }
    if (!missing.isEmpty()) {
      losses.add(when + ": " + missing.size() + " of " + expected.size());
    }
  }

  private Path copy() throws IOException {
    Path copy = folder.getRoot().toPath().resolve("copy.mv.db");
    return Files.copy(file(), copy, StandardCopyOption.REPLACE_EXISTING);
  }

  /** H2 reuses space that is 45 seconds old, counted from the creation time in the header. */
  private void killAndAge() throws IOException, SQLException {
    HOST.kill();
    compare("killed", Set.copyOf(acknowledged), copy());
    try (FileChannel file =
        FileChannel.open(file(), StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      ByteBuffer block = ByteBuffer.allocate(BLOCK);
      file.read(block, 0);
      String old = new String(block.array(), StandardCharsets.ISO_8859_1);
      HashMap<String, String> header = DataUtils.parseMap(old.substring(0, old.indexOf('\n')));
      assertTrue(old, header.remove("fletcher") != null);
      header.put("created", Long.toHexString(Long.parseLong(header.get("created"), 16) - 60_000));
      StringBuilder text = DataUtils.appendMap(new StringBuilder(), header);
      byte[] bytes = text.toString().getBytes(StandardCharsets.ISO_8859_1);
      DataUtils.appendMap(text, "fletcher", DataUtils.getFletcher32(bytes, 0, bytes.length));
      byte[] aged = text.append('\n').toString().getBytes(StandardCharsets.ISO_8859_1);
      file.write(ByteBuffer.wrap(aged), 0);
      file.write(ByteBuffer.wrap(aged), BLOCK);
    }
    HOST.start();
  }

  private static void signal(String name) {
    Run.start(new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid())).finish().expect(0);
  }

  private static void limitFiles(String bytes) {
    Run.start(new ProcessBuilder("prlimit", "--pid", pid(), "--fsize=" + bytes + ":"))
        .finish()
        .expect(0);
  }

  private static String pid() {
    return Long.toString(HOST.process().process().pid());
  }

  private static Path file() {
    return HOST.home().resolve("data/gatehouse.mv.db");
  }
}
