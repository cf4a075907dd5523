package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.SourceDirectory;
import dev.gatehouse.api.directory.SourceTransaction;
import dev.gatehouse.api.directory.SourceView;
import dev.gatehouse.host.Caller;
import dev.gatehouse.users.DirectoryOperation;
import dev.gatehouse.users.internal.directory.BoundUserManager.FunctionGate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A source's entries for one caller. Asking a strategy and hashing a password are slow, so both are
 * done while other writers need not wait.
 */
final class BoundSourceDirectory implements SourceDirectory {
  /** Undoes a run of the work that has shown which passwords it sets. */
  private static final class HashesNeeded extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final DirectoryServices services;
  private final String source;
  private final Caller caller;
  private final FunctionGate gate;

  BoundSourceDirectory(
      DirectoryServices services, String source, Caller caller, FunctionGate gate) {
    if (source.isBlank()
        || source.length() > FieldRules.MAX_LENGTH
        || !source.matches("[^\\p{Cc}\\p{Cs}]*")) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          "source",
          "source must be 1 to " + FieldRules.MAX_LENGTH + " printable characters");
    }
    this.services = services;
    this.source = source;
    this.caller = caller;
    this.gate = gate;
  }

  @Override
  public SourceView read() {
    gate.admit(DirectoryOperation.READ);
    return new OwnedEntries(new DirectoryDraft(services.store().snapshot()), source);
  }

  @Override
  public <T> T write(Function<SourceTransaction, T> work) {
    Map<EntryKind, Supplier<Caller>> admissions = admissions();
    Set<String> passwords = new HashSet<>();
    try {
      return write(
          admissions,
          password -> {
            passwords.add(password);
            return null;
          },
          entries -> {
            T result = work.apply(entries);
            if (!passwords.isEmpty()) {
              throw new HashesNeeded();
            }
            return result;
          });
    } catch (HashesNeeded e) {
      Map<String, @Nullable String> hashes = new HashMap<>();
      passwords.forEach(password -> hashes.put(password, services.hash(password)));
      // Each hash serves once, so that two users with one password do not share a salt.
      return write(
          admissions,
          password ->
              hashes.containsKey(password) ? hashes.remove(password) : services.hash(password),
          work);
    }
  }

  private <T> T write(
      Map<EntryKind, Supplier<Caller>> admissions,
      Function<String, @Nullable String> hasher,
      Function<SourceTransaction, T> work) {
    return services
        .store()
        .write(
            transaction -> {
              DirectoryDraft draft = new DirectoryDraft(transaction.before());
              Map<EntryKind, Caller> admitted = new EnumMap<>(EntryKind.class);
              SourceOperations operations =
                  new SourceOperations(
                      draft,
                      source,
                      kind ->
                          admitted.put(kind, Objects.requireNonNull(admissions.get(kind)).get()),
                      hasher);
              T result = work.apply(operations);
              services
                  .rules()
                  .checkBySource(
                      draft,
                      caller,
                      violation -> {
                        throw operations.refusal(violation);
                      });
              admitted.values().forEach(Caller::confirm);
              draft.writeTo(transaction);
              operations.audit(transaction, caller);
              return result;
            });
  }

  /**
   * For each kind, the admitted caller or the refusal. One who may change neither is refused now.
   */
  private Map<EntryKind, Supplier<Caller>> admissions() {
    List<GatehouseException> refusals = new ArrayList<>();
    Supplier<Caller> users = admission(DirectoryOperation.UPDATE_USER.function(), refusals);
    Supplier<Caller> groups = admission(DirectoryOperation.UPDATE_GROUP.function(), refusals);
    if (refusals.size() == 2) {
      throw refusals.get(0);
    }
    return Map.of(EntryKind.USER, users, EntryKind.GROUP, groups);
  }

  private Supplier<Caller> admission(BuiltInFunction function, List<GatehouseException> refusals) {
    try {
      Caller admitted = gate.admit(function);
      return () -> admitted;
    } catch (GatehouseException refusal) {
      refusals.add(refusal);
      return () -> {
        throw refusal;
      };
    }
  }
}
