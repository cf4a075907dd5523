package dev.gatehouse.web.internal.route;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import dev.gatehouse.excel.Download;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;

/** The result of a job that made a file, which waits on disk for {@code GET /jobs/{id}/file}. */
public record JobFile(
    String fileName, @JsonIgnore Download download, @JsonIgnore AtomicBoolean taken)
    implements Closeable {
  /** {@link Call#longWork} for work that makes a file. The name has no extension. */
  public static Object longWork(
      Call call, String kind, String name, Function<Progress, Download> work) {
    Object result =
        call.longWork(
            kind,
            progress -> {
              Download made = work.apply(progress);
              return new JobFile(name + "." + made.extension(), made, new AtomicBoolean());
            });
    return result instanceof JobFile file ? file.take() : result;
  }

  /** Sends the file, which frees its space. */
  public Reply take() {
    if (taken.getAndSet(true)) {
      throw new GatehouseException(
          ErrorCode.NOT_FOUND, "The job's file has been fetched already. Start the job again.");
    }
    return Reply.download(fileName, download.mediaType(), download::writeTo);
  }

  @Override
  public void close() throws IOException {
    if (!taken.getAndSet(true)) {
      download.content().close();
    }
  }
}
