package dev.gatehouse.store.internal;

import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import java.util.List;
import org.junit.Rule;
import org.junit.runners.Parameterized;

/** Gives each test of a {@code Parameterized} suite a database of its own. */
public abstract class OnFreshDatabase {
  @Rule public final TestStore node;

  final TestDatabases kind;

  OnFreshDatabase(TestDatabases kind) {
    this.kind = kind;
    node = new TestStore(kind).with("db.reconcile-interval", "1h");
  }

  @Parameterized.Parameters(name = "{0}")
  public static List<TestDatabases> databases() {
    return List.of(
        TestDatabases.H2, TestDatabases.POSTGRESQL, TestDatabases.MARIADB, TestDatabases.MYSQL);
  }
}
