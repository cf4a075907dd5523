package dev.gatehouse.sample.authzen;

import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.module.SettingsTester.Observation;
import java.net.http.HttpClient;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;

/** Answers from the cache, and asks the service for the rest. */
final class RemoteDecider implements IResourcePermissionAuthorization {
  private final EvaluationWriter writer;
  private final DecisionPoint service;
  private final DecisionCache cache;
  private final FailureLog log;

  RemoteDecider(PackSettings settings, HttpClient http, LongSupplier nanos) {
    writer = new EvaluationWriter(settings);
    log = new FailureLog(nanos);
    service = new DecisionPoint(settings, new BoundedHttp(settings, http), log, nanos);
    cache = new DecisionCache(settings, nanos);
  }

  @Override
  public Decision authorize(Subject subject, Resource resource, Permission permission) {
    return authorize(new AccessRequest(subject, resource, permission));
  }

  @Override
  public Decision authorize(AccessRequest request) {
    return authorizeAll(List.of(request)).get(0);
  }

  @Override
  public List<Decision> authorizeAll(List<AccessRequest> requests) {
    List<String> questions = requests.stream().map(writer::of).toList();
    Set<String> probes =
        requests.stream()
            .filter(RemoteDecider::isProbe)
            .map(writer::of)
            .collect(Collectors.toSet());
    Map<String, Decision> decisions = new HashMap<>();
    List<String> open = new ArrayList<>();
    for (String question : new LinkedHashSet<>(questions)) {
      Decision cached = probes.contains(question) ? null : cache.get(question);
      if (cached == null) {
        open.add(question);
      } else {
        decisions.put(question, cached);
      }
    }
    if (!open.isEmpty()) {
      ask(open, decisions);
    }
    return questions.stream().map(decisions::get).toList();
  }

  /** Asks one question past the cache. A denial is an answer too. */
  Observation tryQuestion(String user, String folder) {
    List<Decision> answers = new ArrayList<>();
    try {
      service.ask(
          List.of(writer.mayRead(user, folder)),
          (question, answer) -> answers.add(answer.decision()));
      return new Observation(!answers.get(0).failed(), "%found.answer", answers.get(0).toString());
    } catch (ServiceException e) {
      return Observation.bad("%found.answer", e.report());
    }
  }

  /**
   * By this question the host tells an outage from one bad resource, so it must reach the service.
   */
  private static boolean isProbe(AccessRequest request) {
    return request.permission() == Permission.REFERENCE
        && request.resource().id().equals(Resource.ROOT);
  }

  private void ask(List<String> questions, Map<String, Decision> decisions) {
    long expiry = cache.expiry();
    try {
      service.ask(
          questions,
          (question, answer) -> {
            decisions.put(question, answer.decision());
            if (answer.lasting()) {
              cache.put(question, answer.decision(), expiry);
            } else if (answer.decision().failed()) {
              log.add(new ServiceException("failed on a question", answer.decision().reason()));
            }
          });
    } catch (ServiceException e) {
      log.add(e);
      Decision failure = Decision.fail(e.reason());
      questions.forEach(question -> decisions.putIfAbsent(question, failure));
    }
  }
}
