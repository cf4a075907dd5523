package dev.gatehouse.sample.authzen;

import dev.gatehouse.api.module.PackSettings;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;

/** Puts questions to the service, in batches of a size that it takes. */
final class DecisionPoint {
  private record Limit(int size, long expiry) {}

  /** No status is standard for a batch that is too large. Cerbos answers 400. */
  private static final Set<Integer> TOO_MANY = Set.of(400, 413, 422);

  private static final Set<Integer> NO_SUCH_ENDPOINT = Set.of(404, 405, 501);
  private static final long LIMIT_LIFETIME = TimeUnit.MINUTES.toNanos(5);

  private final BoundedHttp transport;
  private final Credentials credentials;
  private final EndpointDiscovery discovery;
  private final LongSupplier nanos;
  private final int batchSize;
  private volatile Limit learnt;

  DecisionPoint(PackSettings settings, BoundedHttp transport, FailureLog log, LongSupplier nanos) {
    this.transport = transport;
    this.nanos = nanos;
    credentials = Credentials.of(settings, transport, nanos);
    discovery = new EndpointDiscovery(settings, transport, credentials, log, nanos);
    batchSize = settings.number("batch-size", 1, 10_000);
    learnt = new Limit(batchSize, nanos.getAsLong());
  }

  /** Hands over each question with its answer as it comes, all within one time-out. */
  void ask(List<String> questions, BiConsumer<String, AnswerReader.Answer> answered)
      throws ServiceException {
    long deadline = transport.deadline();
    try {
      askAt(discovery.endpoints(deadline), questions, answered, deadline);
    } catch (ServiceException e) {
      discovery.expire();
      throw e;
    }
  }

  private void askAt(
      EndpointDiscovery.Endpoints endpoints,
      List<String> questions,
      BiConsumer<String, AnswerReader.Answer> answered,
      long deadline)
      throws ServiceException {
    Limit limit = learnt;
    int first = limit.expiry() - nanos.getAsLong() > 0 ? limit.size() : batchSize;
    int size = first;
    URI batch = endpoints.batch();
    int from = 0;
    while (from < questions.size()) {
      List<String> part = questions.subList(from, Math.min(questions.size(), from + size));
      if (batch == null || part.size() == 1) {
        String question = questions.get(from++);
        answered.accept(
            question, AnswerReader.answer(post(endpoints.single(), question, deadline)));
        continue;
      }
      try {
        List<AnswerReader.Answer> answers =
            AnswerReader.answers(post(batch, AnswerReader.batch(part), deadline), part.size());
        for (AnswerReader.Answer answer : answers) {
          answered.accept(questions.get(from++), answer);
        }
      } catch (ServiceException e) {
        if (TOO_MANY.contains(e.status())) {
          size = (part.size() + 1) / 2;
        } else if (NO_SUCH_ENDPOINT.contains(e.status())) {
          size = 1;
        } else {
          throw e;
        }
      }
    }
    // Only now is it clear that the size was at fault, and not one of the questions.
    if (size < first) {
      learnt = new Limit(size, nanos.getAsLong() + LIMIT_LIFETIME);
    }
  }

  private String post(URI url, String json, long deadline) throws ServiceException {
    for (boolean renewed = false; ; renewed = true) {
      HttpRequest.Builder request =
          HttpRequest.newBuilder(url)
              .header("Content-Type", "application/json")
              .POST(HttpRequest.BodyPublishers.ofString(json));
      String token = credentials.token(deadline);
      if (token != null) {
        request.header("Authorization", "Bearer " + token);
      }
      BoundedHttp.Reply reply = transport.send(request, deadline);
      int status = reply.status();
      if (status == 200) {
        if (!reply.sameId()) {
          throw new ServiceException("answered another request: its X-Request-ID differs");
        }
        return reply.body();
      }
      boolean retry = status == 401 && token != null && credentials.refused(token, renewed);
      if (!retry || renewed) {
        String hint = status == 401 || status == 403 ? "; check the pack's token" : "";
        String body = token == null ? reply.body() : reply.body().replace(token, "[token]");
        throw new ServiceException("answered HTTP " + status + hint, url + ": " + body, status);
      }
    }
  }
}
