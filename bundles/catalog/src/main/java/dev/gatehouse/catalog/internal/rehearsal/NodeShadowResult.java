package dev.gatehouse.catalog.internal.rehearsal;

import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.catalog.Comparison;
import dev.gatehouse.catalog.Comparison.Difference;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One process's part of a shadow run, and its stored form: a line of counts, then a line for each
 * difference, with fields separated by tabs.
 */
record NodeShadowResult(long dropped, Comparison comparison) {
  private static final Pattern RESERVED = Pattern.compile("[%+\\p{Cntrl}]");

  String encode() {
    Comparison c = comparison;
    StringBuilder text = new StringBuilder();
    line(text, dropped, c.agreed(), c.gained(), c.lost(), c.failed(), c.truncated());
    c.gains().forEach(difference -> encode(text, "gain", difference));
    c.losses().forEach(difference -> encode(text, "loss", difference));
    c.failures().forEach(difference -> encode(text, "failure", difference));
    return text.toString();
  }

  static NodeShadowResult decode(String text) {
    List<List<String>> lines = Stream.of(text.split("\n")).map(NodeShadowResult::fields).toList();
    long[] n = lines.get(0).stream().limit(5).mapToLong(Long::parseLong).toArray();
    return new NodeShadowResult(
        n[0],
        new Comparison(
            n[1] + n[2] + n[3] + n[4],
            n[1],
            n[2],
            n[3],
            n[4],
            differences(lines, "gain"),
            differences(lines, "loss"),
            differences(lines, "failure"),
            Boolean.parseBoolean(lines.get(0).get(5))));
  }

  private static void encode(StringBuilder text, String kind, Difference d) {
    line(
        text,
        kind,
        d.userId(),
        d.userName(),
        d.resourceId(),
        d.resourcePath(),
        d.permission(),
        d.currentReason(),
        d.candidateReason(),
        d.times());
  }

  private static List<Difference> differences(List<List<String>> lines, String kind) {
    return lines.stream()
        .filter(f -> f.get(0).equals(kind))
        .map(
            f ->
                new Difference(
                    f.get(1),
                    f.get(2),
                    f.get(3),
                    f.get(4),
                    Permission.valueOf(f.get(5)),
                    f.get(6),
                    f.get(7),
                    Long.parseLong(f.get(8))))
        .toList();
  }

  private static void line(StringBuilder text, Object... fields) {
    text.append(
        Stream.of(fields)
            .map(NodeShadowResult::escaped)
            .collect(Collectors.joining("\t", "", "\n")));
  }

  private static String escaped(Object field) {
    return RESERVED
        .matcher(field.toString())
        .replaceAll(found -> URLEncoder.encode(found.group(), StandardCharsets.UTF_8));
  }

  private static List<String> fields(String line) {
    return Stream.of(line.split("\t", -1))
        .map(field -> URLDecoder.decode(field, StandardCharsets.UTF_8))
        .toList();
  }
}
