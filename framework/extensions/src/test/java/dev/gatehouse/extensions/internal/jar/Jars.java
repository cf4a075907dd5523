package dev.gatehouse.extensions.internal.jar;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes small jars whose entries are stored, so that tests can find them in the bytes. */
final class Jars {
  static final byte[] CLASS = {(byte) 0xCA, (byte) 0xFE, (byte) 0xBA, (byte) 0xBE, 0, 0, 0, 61};

  private Jars() {}

  /** The start of a class file that names these classes. */
  static byte[] classFile(int version, String... names) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeInt(0xCAFEBABE);
    out.writeInt(version);
    out.writeShort(2 * names.length + 1);
    for (int i = 0; i < names.length; i++) {
      out.writeByte(1);
      out.writeUTF(names[i]);
      out.writeByte(7);
      out.writeShort(2 * i + 1);
    }
    return bytes.toByteArray();
  }

  static byte[] of(String headers, Map<String, byte[]> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Map<String, byte[]> all = new LinkedHashMap<>();
    all.put(
        "META-INF/MANIFEST.MF",
        ("Manifest-Version: 1.0\n" + headers).getBytes(StandardCharsets.UTF_8));
    all.putAll(new TreeMap<>(entries));
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : all.entrySet()) {
        CRC32 crc = new CRC32();
        crc.update(file.getValue());
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setMethod(ZipEntry.STORED);
        entry.setSize(file.getValue().length);
        entry.setCrc(crc.getValue());
        zip.putNextEntry(entry);
        zip.write(file.getValue());
      }
    }
    return bytes.toByteArray();
  }
}
