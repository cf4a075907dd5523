package dev.gatehouse.excel.internal.grid;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The first words of a file that are not ASCII, by which its encodings are compared. The detection
 * libraries count on a page of prose, where a staff list may hold a single name.
 */
final class NonAsciiSample {
  /** So many different words leave no doubt. */
  private static final int ENOUGH = 200;

  private static final int MAX_WORD_BYTES = 1024;

  /**
   * An encoding that files come in.
   *
   * @param rarity how seldom, in the bits of {@link TextRarity}
   */
  private record Candidate(String name, int rarity) {}

  private record Reading(String name, long rarity) {}

  private static final List<Candidate> CANDIDATES =
      List.of(
          new Candidate("UTF-8", 0),
          new Candidate("GB18030", 3),
          new Candidate("windows-1252", 5),
          new Candidate("Big5", 6),
          new Candidate("windows-31j", 6),
          new Candidate("x-windows-949", 6),
          new Candidate("windows-1251", 6),
          new Candidate("EUC-JP", 8),
          new Candidate("windows-1250", 8),
          new Candidate("windows-1254", 9),
          new Candidate("windows-1253", 9),
          new Candidate("windows-1255", 9),
          new Candidate("windows-1256", 9),
          new Candidate("windows-1257", 10),
          new Candidate("x-windows-874", 8),
          new Candidate("ISO-8859-2", 10),
          new Candidate("windows-1258", 11),
          new Candidate("ISO-8859-5", 11),
          new Candidate("KOI8-R", 10),
          new Candidate("IBM866", 10));

  private final Set<ByteBuffer> words = new HashSet<>();

  private NonAsciiSample() {}

  static NonAsciiSample in(Path file) throws IOException {
    NonAsciiSample found = new NonAsciiSample();
    byte[] bytes = new byte[1 << 16];
    byte[] word = new byte[MAX_WORD_BYTES];
    int length = 0;
    boolean foreign = false;
    try (InputStream in = Files.newInputStream(file)) {
      for (int count; found.words.size() < ENOUGH && (count = in.read(bytes)) > 0; ) {
        for (int i = 0; i < count && found.words.size() < ENOUGH; i++) {
          byte next = bytes[i];
          // None of these is part of a longer character in any of the candidates.
          if ((next >= 0 && next < '0') || next == ';') {
            found.add(word, length, foreign);
            length = 0;
            foreign = false;
          } else if (length < word.length) {
            word[length++] = next;
            foreign |= next < 0;
          }
        }
      }
    }
    found.add(word, length, foreign);
    return found;
  }

  /** A word that filled the buffer may end in half a character. */
  private void add(byte[] word, int length, boolean foreign) {
    if (foreign && length < word.length) {
      words.add(ByteBuffer.wrap(Arrays.copyOf(word, length)));
    }
  }

  /** The encoding that reads the words about as well as the given one, or null. */
  @Nullable Charset rivalOf(Charset chosen) {
    if (words.size() >= ENOUGH && chosen.equals(StandardCharsets.UTF_8)) {
      return null;
    }
    long own =
        CANDIDATES.stream()
            .filter(candidate -> candidate.name().equals(chosen.name()))
            .flatMap(candidate -> read(candidate).stream())
            .mapToLong(Reading::rarity)
            .sum();
    int lead =
        chosen.equals(StandardCharsets.UTF_8)
            ? 0
            : words.stream()
                .mapToInt(word -> TextRarity.leadNeeded(chosen.decode(word.duplicate()).toString()))
                .min()
                .orElse(0);
    return bestBut(chosen)
        .filter(other -> other.rarity() <= own + lead)
        .map(other -> Charset.forName(other.name()))
        .orElse(null);
  }

  /** The name of the likeliest encoding other than the given one. */
  String likeliestBut(Charset refuted) {
    return bestBut(refuted).map(Reading::name).orElse("windows-1252");
  }

  /** UTF-8 is always tried first, so it is either the one in question or refuted already. */
  private Optional<Reading> bestBut(Charset charset) {
    return CANDIDATES.stream()
        .skip(1)
        .filter(candidate -> Charset.isSupported(candidate.name()))
        .filter(candidate -> differ(charset, Charset.forName(candidate.name())))
        .flatMap(candidate -> read(candidate).stream())
        .min(Comparator.comparingLong(Reading::rarity));
  }

  /**
   * The encodings of East Asia share some characters, and one that agrees must not hide a rival.
   */
  private boolean differ(Charset one, Charset other) {
    return words.stream()
        .anyMatch(word -> !one.decode(word.duplicate()).equals(other.decode(word.duplicate())));
  }

  private Optional<Reading> read(Candidate candidate) {

    Charset charset = Charset.forName(candidate.name());
    TextRarity scale = new TextRarity(charset);
    long rarity = candidate.rarity();
    try {
      for (ByteBuffer word : words) {
        rarity += scale.of(charset.newDecoder().decode(word.duplicate()).toString());
      }
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
    return Optional.of(new Reading(candidate.name(), rarity));
  }
}
