package dev.gatehouse.launcher.directory;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The groups that users join and leave, and the roles that they are given and lose. */
final class UserLinkOptions {
  @Option(
      names = "--add-group",
      paramLabel = "GROUP",
      description = "Join a group. May be repeated.")
  List<String> addedGroups = new ArrayList<>();

  @Option(
      names = "--remove-group",
      paramLabel = "GROUP",
      description = "Leave a group. May be repeated.")
  List<String> removedGroups = new ArrayList<>();

  @Option(names = "--add-role", paramLabel = "ROLE", description = "Give a role. May be repeated.")
  List<String> addedRoles = new ArrayList<>();

  @Option(
      names = "--remove-role",
      paramLabel = "ROLE",
      description = "Take a role. May be repeated.")
  List<String> removedRoles = new ArrayList<>();
}
