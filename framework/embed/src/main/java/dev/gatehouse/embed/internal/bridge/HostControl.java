package dev.gatehouse.embed.internal.bridge;

import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.directory.User;
import java.nio.file.Path;
import java.util.Map;

/** What the application may do beyond what a pack may. The entry's methods describe each. */
public interface HostControl {
  <T> T service(Class<T> type);

  User logIn(String userName, char[] password, String address);

  String startLogin(String userName, char[] password, String address);

  void replaceTemporaryPassword(
      String userName, char[] password, char[] newPassword, String address);

  User userOf(String token);

  void endLogin(String token);

  Verdict checkFunction(String userId, String functionId);

  String deploy(Path jar);

  void undeploy(String pack);

  void configure(String pack, Map<String, String> settings);

  void choose(String point, String className);
}
