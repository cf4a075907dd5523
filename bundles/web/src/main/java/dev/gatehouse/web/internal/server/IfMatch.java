package dev.gatehouse.web.internal.server;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A request's {@code If-Match} header: the versions of an entry that its write is meant for. */
record IfMatch(Set<String> tags) {
  private static final String HEADER = "If-Match";

  /** A proxy that compresses answers marks their tags as weak. They still name the version. */
  private static final Pattern NEXT_TAG =
      Pattern.compile("\\G[\\s,]*+(?:W/)?(\"[^\"]*+\")\\s*+(?:,|$)");

  /** What the header's lines ask for; null if any version will do. */
  static @Nullable IfMatch parse(List<String> lines) {
    String text = String.join(",", lines).strip();
    if (lines.isEmpty() || text.equals("*")) {
      return null;
    }
    Set<String> tags = new HashSet<>();
    Matcher next = NEXT_TAG.matcher(text);
    int end = 0;
    while (next.find()) {
      tags.add(next.group(1));
      end = next.end();
    }
    if (tags.isEmpty() || end < text.length()) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, HEADER, HEADER + " must hold an ETag as it was sent, with its quotes");
    }
    return new IfMatch(tags);
  }

  /** The refusal of a write that has no versions: to ignore the header would feign safety. */
  static GatehouseException unsupported() {
    return GatehouseException.forField(
        ErrorCode.PRECONDITION_FAILED, HEADER, "This route has no ETag; leave " + HEADER + " out");
  }

  void require(@Nullable String present) {
    if (present == null || !tags.contains(present)) {
      throw GatehouseException.forField(
          ErrorCode.PRECONDITION_FAILED,
          HEADER,
          "The entry has changed since you read it, so nothing was saved; read it again, and make your change to what is there now");
    }
  }
}
