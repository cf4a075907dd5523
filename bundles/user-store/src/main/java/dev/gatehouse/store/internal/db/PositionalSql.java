package dev.gatehouse.store.internal.db;

import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import org.apache.ibatis.executor.parameter.ParameterHandler;
import org.apache.ibatis.mapping.BoundSql;
import org.apache.ibatis.mapping.MappedStatement;
import org.apache.ibatis.mapping.ResultMap;
import org.apache.ibatis.mapping.SqlCommandType;
import org.apache.ibatis.scripting.defaults.RawLanguageDriver;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.type.BaseTypeHandler;
import org.apache.ibatis.type.JdbcType;
import org.jspecify.annotations.Nullable;

/**
 * A MyBatis language for statements that are composed from table descriptions. It binds by position
 * and reads whole rows, since reflection on each value would dominate a load of a million rows.
 */
final class PositionalSql extends RawLanguageDriver {
  static final String QUERY = "positional.query";
  static final String UPDATE = "positional.update";

  private static final int FETCH_SIZE = 5000;

  /** A statement with a value for each question mark. */
  record Call(String sql, List<? extends @Nullable Object> values) implements ParameterHandler {
    @Override
    public Object getParameterObject() {
      return this;
    }

    @Override
    public void setParameters(PreparedStatement statement) throws SQLException {
      for (int i = 0; i < values.size(); i++) {
        Object value = values.get(i);
        if (value == null) {
          statement.setNull(i + 1, Types.VARCHAR);
        } else if (value instanceof String text) {
          statement.setString(i + 1, text);
        } else {
          statement.setObject(i + 1, value);
        }
      }
    }
  }

  static void register(Configuration configuration) {
    configuration.getTypeHandlerRegistry().register(TextRow.class, new RowReader());
    ResultMap rows = new ResultMap.Builder(configuration, QUERY, TextRow.class, List.of()).build();
    configuration.addMappedStatement(
        statement(configuration, QUERY, SqlCommandType.SELECT)
            .resultMaps(List.of(rows))
            .fetchSize(FETCH_SIZE)
            .build());
    configuration.addMappedStatement(
        statement(configuration, UPDATE, SqlCommandType.UPDATE).build());
  }

  private static MappedStatement.Builder statement(
      Configuration configuration, String id, SqlCommandType type) {
    return new MappedStatement.Builder(
            configuration,
            id,
            call -> new BoundSql(configuration, ((Call) call).sql(), List.of(), call),
            type)
        .lang(new PositionalSql());
  }

  @Override
  public ParameterHandler createParameterHandler(
      MappedStatement statement, Object call, BoundSql sql) {
    return (Call) call;
  }

  private static final class RowReader extends BaseTypeHandler<TextRow> {
    @Override
    public TextRow getNullableResult(ResultSet result, int firstColumn) throws SQLException {
      @Nullable String[] values = new String[result.getMetaData().getColumnCount()];
      for (int i = 0; i < values.length; i++) {
        values[i] = result.getString(i + 1);
      }
      return new TextRow(values);
    }

    @Override
    public TextRow getNullableResult(ResultSet result, String firstColumn) throws SQLException {
      return getNullableResult(result, 1);
    }

    @Override
    public TextRow getNullableResult(CallableStatement call, int index) throws SQLException {
      throw new SQLException("A row cannot be the result of a procedure");
    }

    @Override
    public void setNonNullParameter(
        PreparedStatement statement, int index, TextRow row, JdbcType type) throws SQLException {
      throw new SQLException("A row cannot be a parameter");
    }
  }
}
