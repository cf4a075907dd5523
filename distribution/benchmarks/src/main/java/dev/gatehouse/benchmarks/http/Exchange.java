package dev.gatehouse.benchmarks.http;

import dev.gatehouse.benchmarks.rig.Population;
import dev.gatehouse.benchmarks.rig.Population.Question;
import java.nio.charset.StandardCharsets;

/** A request as it goes over the wire, and words that its answer, a 200, must hold. */
@SuppressWarnings("ArrayRecordComponent") // It is only ever read.
record Exchange(byte[] request, String expected) {
  static Exchange check(String token, Question question) {
    return post(
        "/api/v1/checks",
        token,
        "{\"userId\":\"%s\",\"resourceId\":\"%s\",\"permission\":\"READ\"}"
            .formatted(question.userId(), question.resourceId()),
        "{\"allowed\":" + question.allowed() + ",");
  }

  /**
   * An AuthZEN evaluation of a question about the flat population.
   *
   * @param withFacts whether to send the user's role and the resource's grants, for a decision
   *     point that stores neither
   */
  static Exchange evaluation(String token, Question question, boolean withFacts) {
    String roles = "";
    String readers = "";
    if (withFacts) {
      roles =
          ",\"properties\":{\"cerbos.roles\":[\"%s\"]}".formatted(Population.FLAT.roleOf(question));
      readers =
          ",\"properties\":{\"readers\":[\"%s\"]}"
              .formatted(String.join("\",\"", Population.readersOf(question)));
    }
    return post(
        "/access/v1/evaluation",
        token,
        """
        {"subject":{"type":"user","id":"%s"%s},"action":{"name":"read"},\
        "resource":{"type":"RESOURCE","id":"%s"%s}}"""
            .formatted(question.userId(), roles, question.resourceId(), readers),
        "{\"decision\":" + question.allowed());
  }

  /** What nginx asks about a page for a user who shows this cookie. */
  static Exchange verify(String site, String cookie, String userName) {
    return of(
        """
        GET /gateway/verify HTTP/1.1\r
        Host: 127.0.0.1\r
        X-Forwarded-Method: GET\r
        X-Forwarded-Proto: http\r
        X-Forwarded-Host: %s\r
        X-Forwarded-Uri: /pages/handbook?section=2\r
        X-Forwarded-For: 127.0.0.1\r
        Cookie: %s\r
        \r
        """
            .formatted(site, cookie),
        "Remote-User: " + userName + "\r");
  }

  Exchange expecting(String words) {
    return new Exchange(request, words);
  }

  private static Exchange post(String path, String token, String body, String expected) {
    return of(
        ("POST " + path + " HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: application/json\r\n")
            + ("Authorization: Bearer " + token + "\r\n")
            + ("Content-Length: " + body.length() + "\r\n\r\n" + body),
        expected);
  }

  private static Exchange of(String request, String expected) {
    return new Exchange(request.getBytes(StandardCharsets.UTF_8), expected.intern());
  }
}
