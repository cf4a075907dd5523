package dev.gatehouse.sample.passwordfile;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import at.favre.lib.crypto.bcrypt.BCrypt;
import dev.gatehouse.api.auth.AuthenticationResult;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class PasswordFileTest {
  private static final String HASH =
      BCrypt.with(BCrypt.Version.VERSION_2Y).hashToString(4, "芝麻 sesame".toCharArray());

  @Rule public final TemporaryFolder home = new TemporaryFolder();

  @Test
  public void listedUsersNeedTheFilesPasswordAndOthersAreLeftAlone() throws IOException {
    PasswordFile file = holding("# staff\n\nanalyst:" + HASH + "\n", StandardCharsets.UTF_8);

    assertEquals(
        AuthenticationResult.accept(), file.authenticate("Analyst", "芝麻 sesame".toCharArray()));
    assertEquals(
        AuthenticationResult.reject(), file.authenticate("ANALYST", "sesame".toCharArray()));
    assertEquals(AuthenticationResult.reject(), file.authenticate("analyst", new char[0]));
    assertEquals(
        AuthenticationResult.reject(), file.authenticate("analyst", "x".repeat(500).toCharArray()));
    assertEquals(
        AuthenticationResult.abstain(), file.authenticate("auditor", "sesame".toCharArray()));
    assertEquals(
        AuthenticationResult.reject(), file.changePassword("analyst", new char[1], new char[1]));
  }

  @Test
  public void readsTheFileAsWindowsSavesIt() throws IOException {
    for (Charset charset :
        List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
      PasswordFile file = holding("\uFEFF分析员:" + HASH + " \r\n", charset);
      assertEquals(
          AuthenticationResult.accept(), file.authenticate("分析员", "芝麻 sesame".toCharArray()));
    }
  }

  @Test
  public void aFaultyFileRefusesEveryLoginAndNamesTheLineButNotItsSecret() throws IOException {
    for (String second : List.of("auditor:plain-secret", "ANALYST:" + HASH)) {
      PasswordFile file = holding("analyst:" + HASH + "\n" + second, StandardCharsets.UTF_8);
      String message =
          assertThrows(IOException.class, () -> file.authenticate("other", new char[1]))
              .getMessage();
      assertTrue(message, message.contains("line 2") && !message.contains(second.substring(8)));
    }
  }

  @Test
  public void aMissingOrEmptyFileIsNoWayIn() throws IOException {
    PasswordFile empty = holding("", StandardCharsets.UTF_8);
    assertThrows(IOException.class, () -> empty.authenticate("analyst", new char[1]));
    PasswordFile file = new PasswordFile(home.getRoot().toPath(), Map.of());
    assertThrows(IOException.class, () -> file.authenticate("analyst", new char[1]));
  }

  private PasswordFile holding(String text, Charset charset) throws IOException {
    Files.writeString(home.getRoot().toPath().resolve("users"), text, charset);
    return new PasswordFile(home.getRoot().toPath(), Map.of("file", "users"));
  }
}
