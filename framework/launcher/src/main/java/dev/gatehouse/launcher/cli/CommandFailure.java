package dev.gatehouse.launcher.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.gatehouse.api.ErrorCode;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Ends a command with a message for the user instead of a stack trace. */
public final class CommandFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Exit exit;
  private final transient @Nullable JsonNode problem;

  public CommandFailure(Exit exit, String message) {
    this(exit, message, null);
  }

  private CommandFailure(Exit exit, String message, @Nullable JsonNode problem) {
    super(message);
    this.exit = exit;
    this.problem = problem;
  }

  /** The failure that a host's problem document describes. */
  public static CommandFailure of(JsonNode problem) {
    boolean cancelled = problem.path("code").asText().equals(ErrorCode.CANCELLED.name());
    return new CommandFailure(
        cancelled ? Exit.CANCELLED : Exit.ofStatus(problem.path("status").asInt()),
        problem.path("detail").asText(problem.path("title").asText()),
        problem);
  }

  /** A refusal that the host would give too, and so has its code. */
  public static CommandFailure of(ErrorCode code, String detail) {
    return of(
        JsonNodeFactory.instance
            .objectNode()
            .put("status", code.status())
            .put("code", code.name())
            .put("detail", detail));
  }

  /** A failure with a local file. The JDK's own message is often the bare path. */
  public static CommandFailure of(IOException cause) {
    String reason = "";
    if (cause instanceof NoSuchFileException) {
      reason = " does not exist";
    } else if (cause instanceof AccessDeniedException) {
      reason = ": permission denied";
    } else if (cause instanceof FileAlreadyExistsException) {
      reason = " is in the way";
    }
    return new CommandFailure(
        Exit.FAILED, Objects.requireNonNullElse(cause.getMessage(), cause.toString()) + reason);
  }

  public Exit exit() {
    return exit;
  }

  /** The host's problem document, or one of the same shape for a failure on this side. */
  public JsonNode problem() {
    if (problem != null) {
      return problem;
    }
    ErrorCode code =
        switch (exit) {
          case USAGE, REFUSED -> ErrorCode.INVALID;
          case NOT_ALLOWED -> ErrorCode.UNAUTHENTICATED;
          case UNAVAILABLE -> ErrorCode.UNAVAILABLE;
          case CANCELLED -> ErrorCode.CANCELLED;
          default -> ErrorCode.INTERNAL;
        };
    return JsonNodeFactory.instance
        .objectNode()
        .put("code", code.name())
        .put("detail", getMessage());
  }
}
