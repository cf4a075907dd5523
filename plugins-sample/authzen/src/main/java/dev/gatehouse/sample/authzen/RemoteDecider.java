package dev.gatehouse.sample.authzen;

import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.module.SettingsTester.Observation;
import java.io.IOException;
import java.net.http.HttpClient;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.LongSupplier;

/** Answers from the cache, and asks the service for the rest. Any failure is a denial. */
final class RemoteDecider implements IResourcePermissionAuthorization {
  private final Messages messages;
  private final Endpoint endpoint;
  private final DecisionCache cache;
  private final int batchSize;

  RemoteDecider(PackSettings settings, HttpClient http, LongSupplier nanos) {
    messages = new Messages(settings);
    endpoint = new Endpoint(settings, http);
    cache = new DecisionCache(settings, nanos);
    batchSize = settings.number("batch-size", 1, 10_000);
  }

  @Override
  public Decision authorize(Subject subject, Resource resource, Permission permission) {
    return authorizeAll(List.of(new AccessRequest(subject, resource, permission))).get(0);
  }

  @Override
  public List<Decision> authorizeAll(List<AccessRequest> requests) {
    List<String> questions = requests.stream().map(messages::question).toList();
    Map<String, Decision> decisions = new HashMap<>();
    List<String> open = new ArrayList<>();
    for (String question : new LinkedHashSet<>(questions)) {
      Decision cached = cache.get(question);
      if (cached == null) {
        open.add(question);
      } else {
        decisions.put(question, cached);
      }
    }
    long deadline = endpoint.deadline();
    try {
      for (int from = 0; from < open.size(); from += batchSize) {
        ask(open.subList(from, Math.min(open.size(), from + batchSize)), deadline, decisions);
      }
    } catch (IOException e) {
      Decision denial = Decision.deny("The permission service " + e.getMessage());
      open.forEach(question -> decisions.putIfAbsent(question, denial));
    }
    return questions.stream().map(decisions::get).toList();
  }

  /** Asks one question past the cache. A denial is an answer too. */
  Observation tryQuestion(String user, String folder) {
    try {
      Messages.Answer answer =
          Messages.answer(
              endpoint.post(Endpoint.SINGLE, messages.mayRead(user, folder), endpoint.deadline()));
      return new Observation(!answer.failed(), "%found.answer", answer.decision().toString());
    } catch (IOException e) {
      String cause =
          e.getCause() instanceof ExecutionException failed ? " (" + failed.getCause() + ")" : "";
      return Observation.bad("%found.answer", "The permission service " + e.getMessage() + cause);
    }
  }

  private void ask(List<String> questions, long deadline, Map<String, Decision> decisions)
      throws IOException {
    long expiry = cache.expiry();
    List<Messages.Answer> answers =
        questions.size() == 1
            ? List.of(Messages.answer(endpoint.post(Endpoint.SINGLE, questions.get(0), deadline)))
            : Messages.answers(
                endpoint.post(Endpoint.BATCH, Messages.batch(questions), deadline),
                questions.size());
    for (int i = 0; i < answers.size(); i++) {
      Messages.Answer answer = answers.get(i);
      decisions.put(questions.get(i), answer.decision());
      if (!answer.failed()) {
        cache.put(questions.get(i), answer.decision(), expiry);
      }
    }
  }
}
