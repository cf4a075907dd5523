package dev.gatehouse.excel.internal;

import dev.gatehouse.excel.Download;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.apache.poi.util.TempFile;
import org.apache.poi.util.TempFileCreationStrategy;

/** Writes workbooks to the host's scratch folder, where POI's own temporary files go as well. */
final class DownloadWriter implements TempFileCreationStrategy {
  /** Writes a workbook and returns its extension. */
  interface Writer {
    String writeTo(OutputStream out) throws IOException;
  }

  /** Writes an .xlsx. */
  interface XlsxWriter {
    void writeTo(OutputStream out) throws IOException;
  }

  private final Path scratch;

  DownloadWriter(Path scratch) {
    this.scratch = scratch;
  }

  Download xlsx(XlsxWriter writer) throws IOException {
    return of(
        out -> {
          writer.writeTo(out);
          return "xlsx";
        });
  }

  Download of(Writer writer) throws IOException {
    Path file = Files.createTempFile(scratch, "workbook", null);
    TempFile.setThreadLocalTempFileCreationStrategy(this);
    try {
      String extension;
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
        extension = writer.writeTo(out);
      }
      return new Download(
          extension, Files.newInputStream(file, StandardOpenOption.DELETE_ON_CLOSE));
    } catch (IOException | RuntimeException e) {
      Files.deleteIfExists(file);
      throw e;
    } finally {
      TempFile.setThreadLocalTempFileCreationStrategy(null);
    }
  }

  @Override
  public File createTempFile(String prefix, String suffix) throws IOException {
    return Files.createTempFile(scratch, prefix, suffix).toFile();
  }

  @Override
  public File createTempDirectory(String prefix) throws IOException {
    return Files.createTempDirectory(scratch, prefix).toFile();
  }
}
