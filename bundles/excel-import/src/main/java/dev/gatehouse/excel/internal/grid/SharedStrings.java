package dev.gatehouse.excel.internal.grid;

import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/**
 * A workbook's string table. It also serves sheets that are never imported, so what does not fit a
 * small share of the heap goes to a temporary file.
 */
final class SharedStrings implements AutoCloseable {
  private static final int HEAP_PER_STRING = 48;

  private final Path scratch;
  private final ReadBudget budget;
  private final List<String> inHeap = new ArrayList<>();
  private long room;
  private @Nullable FileChannel file;
  private @Nullable OutputStream fileWriter;

  /** Where each string in the file starts, and the last one ends. */
  private long[] offsets = new long[1024];

  private int inFile;

  SharedStrings(Path scratch, ReadBudget budget) {
    this.scratch = scratch;
    this.budget = budget;
    room = budget.limits().heap() / 8;
  }

  void load(XmlPart xml) throws XMLStreamException, IOException {
    while (xml.next()) {
      if (xml.name().equals("si")) {
        String text = xml.richText();
        if (!text.isEmpty()) {
          xml.foundValue();
        }
        room -= HEAP_PER_STRING + 2L * text.length();
        if (room >= 0) {
          inHeap.add(text);
        } else {
          spill(text);
        }
      }
    }
    if (fileWriter != null) {
      fileWriter.flush();
    }
  }

  /** Null if there is no such string. */
  @Nullable String get(int index) throws IOException {
    if (index < inHeap.size()) {
      return index < 0 ? null : inHeap.get(index);
    }
    int place = index - inHeap.size();
    if (file == null || place >= inFile) {
      return null;
    }
    ByteBuffer bytes = ByteBuffer.allocate((int) (offsets[place + 1] - offsets[place]));
    while (bytes.hasRemaining()) {
      if (file.read(bytes, offsets[place] + bytes.position()) < 0) {
        throw new EOFException();
      }
    }
    return bytes.flip().asCharBuffer().toString();
  }

  private void spill(String text) throws IOException {
    if (fileWriter == null) {
      file =
          FileChannel.open(
              Files.createTempFile(scratch, "strings", null),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
      fileWriter = new BufferedOutputStream(Channels.newOutputStream(file), 1 << 16);
    }
    if (inFile + 1 == offsets.length) {
      budget.keep(2L * Long.BYTES * offsets.length);
      offsets = Arrays.copyOf(offsets, 2 * offsets.length);
    }
    ByteBuffer bytes = ByteBuffer.allocate(2 * text.length());
    bytes.asCharBuffer().put(text);
    fileWriter.write(bytes.array());
    offsets[inFile + 1] = offsets[inFile] + bytes.capacity();
    inFile++;
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
