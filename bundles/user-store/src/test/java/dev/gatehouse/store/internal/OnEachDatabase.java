package dev.gatehouse.store.internal;

import dev.gatehouse.store.Store;
import dev.gatehouse.store.testing.SharedStores;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import java.util.List;
import org.junit.Before;
import org.junit.ClassRule;
import org.junit.runners.Parameterized;

/** Gives the tests of a {@code Parameterized} suite one store for each database. */
public abstract class OnEachDatabase {
  @ClassRule public static final SharedStores STORES = new SharedStores();

  @Parameterized.Parameter public TestDatabases kind;

  TestStore node;
  Store store;

  @Parameterized.Parameters(name = "{0}")
  public static List<TestDatabases> databases() {
    return TestDatabases.andMySql(TestDatabases.all());
  }

  @Before
  public void open() {
    node = STORES.on(kind);
    store = node.store();
  }
}
