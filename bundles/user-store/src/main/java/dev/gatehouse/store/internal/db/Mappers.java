package dev.gatehouse.store.internal.db;

import java.sql.Connection;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.sql.DataSource;
import org.apache.ibatis.logging.nologging.NoLoggingImpl;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.ExecutorType;
import org.apache.ibatis.session.LocalCacheScope;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.defaults.DefaultSqlSession;
import org.apache.ibatis.transaction.managed.ManagedTransaction;
import org.apache.ibatis.transaction.managed.ManagedTransactionFactory;
import org.apache.ibatis.type.JdbcType;

/** The MyBatis configuration. A mapper is parsed when first used, which keeps the start short. */
final class Mappers {
  private final Configuration configuration = new Configuration();
  private final Set<Class<?>> parsed = ConcurrentHashMap.newKeySet();

  Mappers() {
    // MyBatis would log parameters, password hashes among them.
    configuration.setLogImpl(NoLoggingImpl.class);
    configuration.setCacheEnabled(false);
    configuration.setLocalCacheScope(LocalCacheScope.STATEMENT);
    configuration.setJdbcTypeForNull(JdbcType.VARCHAR);
    PositionalSql.register(configuration);
  }

  void attach(DataSource pool, Engine engine) {
    configuration.setEnvironment(new Environment("store", new ManagedTransactionFactory(), pool));
    configuration.getVariables().setProperty("now", engine.now());
  }

  /** A MyBatis session that leaves committing and closing the connection to the caller. */
  SqlSession open(Connection connection, ExecutorType type) {
    return new DefaultSqlSession(
        configuration, configuration.newExecutor(new ManagedTransaction(connection, false), type));
  }

  <M> M get(Class<M> type, SqlSession session) {
    if (!parsed.contains(type)) {
      synchronized (this) {
        if (!configuration.hasMapper(type)) {
          configuration.addMapper(type);
        }
        parsed.add(type);
      }
    }
    return configuration.getMapper(type, session);
  }
}
