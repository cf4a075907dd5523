package dev.gatehouse.excel.internal.grid;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The zip around an .xlsx. The sizes it declares are checked before anything is unpacked, and no
 * entry may outgrow its declared size. There is no limit on the ratio, as honest sheets are very
 * repetitive.
 */
final class XlsxArchive implements Closeable {
  private static final int MAX_ENTRIES = 20_000;

  private static final int MAX_INDEX_BYTES = 4 << 20;

  private final ZipFile zip;
  private final Map<String, ZipEntry> entries = new LinkedHashMap<>();

  /** By {@link #key}; a name that stands for two different parts has null. */
  private final Map<String, @Nullable ZipEntry> byKey = new HashMap<>();

  private long unpackedSize;

  private XlsxArchive(ZipFile zip) {
    this.zip = zip;
  }

  static XlsxArchive open(Path file, FileLimits limits) throws IOException {
    XlsxArchive archive;
    try {
      // Part names are ASCII; this charset lets a stray entry have any name.
      archive = new XlsxArchive(new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1));
    } catch (ZipException e) {
      if (String.valueOf(e.getMessage()).contains("encrypted")) {
        throw UnreadableFile.encrypted();
      }
      throw e;
    }
    try {
      archive.index(limits);
      archive.requireWorkbook();
      return archive;
    } catch (RuntimeException e) {
      archive.close();
      throw e;
    }
  }

  private void index(FileLimits limits) {
    if (zip.size() > MAX_ENTRIES) {
      throw tooLarge("more than the limit of " + MAX_ENTRIES + " parts");
    }
    long indexBytes = 0;
    for (ZipEntry entry : Collections.list(zip.entries())) {
      String name = entry.getName().replace('\\', '/');
      limits.checkUnpacked(entry.getSize());
      unpackedSize += Math.max(0, entry.getSize());
      limits.checkUnpacked(unpackedSize);
      entries.put(name, entry);
      String key = key(name);
      ZipEntry twin = byKey.get(key);
      boolean sole = !byKey.containsKey(key) || (twin != null && twin.getCrc() == entry.getCrc());
      byKey.put(key, sole ? entry : null);
      if (key.endsWith("workbook.xml.rels") || key.equals("_rels/.rels")) {
        indexBytes += Math.max(0, entry.getSize());
      }
    }
    if (indexBytes > MAX_INDEX_BYTES) {
      throw tooLarge("an index of parts larger than the limit of 4 MiB");
    }
  }

  private void requireWorkbook() {
    if (has("xl/workbook.bin")) {
      throw UnreadableFile.otherKind("an Excel binary workbook (.xlsb)");
    }
    if (has("mimetype") && has("content.xml")) {
      throw UnreadableFile.otherKind("an OpenDocument file (.ods)");
    }
    if (has("word/document.xml")) {
      throw UnreadableFile.otherKind("a Word document");
    }
    if (has("ppt/presentation.xml")) {
      throw UnreadableFile.otherKind("a PowerPoint presentation");
    }
    if (has("Index/Document.iwa")) {
      throw UnreadableFile.otherKind("an Apple Numbers document");
    }
    if (!has("[Content_Types].xml") && !has("xl/workbook.xml")) {
      throw UnreadableFile.otherKind("a zip archive and not a workbook");
    }
  }

  boolean has(String name) {
    return byKey.containsKey(key(name));
  }

  /** Exporters are careless of letter case and of leading slashes. */
  static String key(String name) {
    return name.replace('\\', '/').replaceFirst("^\\.?/", "").toLowerCase(Locale.ROOT);
  }

  long unpackedSize() {
    return unpackedSize;
  }

  byte[] repack() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      out.setLevel(Deflater.NO_COMPRESSION);
      for (Map.Entry<String, ZipEntry> entry : entries.entrySet()) {
        out.putNextEntry(new ZipEntry(entry.getKey()));
        try (InputStream in = verified(entry.getValue())) {
          in.transferTo(out);
        }
      }
    }
    return bytes.toByteArray();
  }

  InputStream read(String name) throws IOException {
    ZipEntry entry = byKey.get(key(name));
    if (entry == null) {
      throw UnreadableFile.damaged(
          has(name) ? "two of its parts have one name" : "one of its parts is missing");
    }
    return verified(entry);
  }

  private InputStream verified(ZipEntry entry) throws IOException {
    CRC32 checksum = new CRC32();
    AtomicLong left = new AtomicLong(entry.getSize());
    return new CountedStream(
        new CheckedInputStream(zip.getInputStream(entry), checksum),
        count -> {
          long rest = left.addAndGet(-count);
          if (rest < 0 || (rest == 0 && checksum.getValue() != entry.getCrc())) {
            throw UnreadableFile.damaged("a part does not match its declared size and checksum");
          }
        });
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  private static GatehouseException tooLarge(String what) {
    return new GatehouseException(
        ErrorCode.TOO_LARGE, "The workbook has " + what + ". Copy the data into a new one.");
  }
}
