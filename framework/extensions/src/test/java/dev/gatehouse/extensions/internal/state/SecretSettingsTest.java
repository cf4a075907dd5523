package dev.gatehouse.extensions.internal.state;

import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.List;
import org.junit.Test;

public class SecretSettingsTest {
  @Test
  public void secretsAreToldByKeyOrByShape() {
    for (String key :
        List.of(
            "bind-password",
            "clientSecret",
            "token",
            "api-key",
            "db.pwd",
            "header.Authorization")) {
      assertTrue(key, SecretSettings.isSecret(key, "x"));
    }
    for (String key : List.of("url", "key-set-url", "token-lifetime", "bind-dn")) {
      assertFalse(key, SecretSettings.isSecret(key, "https://example.org:8443/a@b"));
    }
    assertTrue(SecretSettings.isSecret("url", "https://user:word@example.org"));
    assertTrue(SecretSettings.isSecret("url", "jdbc:h2:mem:x;PASSWORD=word"));
    assertTrue(SecretSettings.isSecret("connection", "Server=db;Pwd=word"));
    assertFalse(SecretSettings.isSecret("url", "https://example.org/?key=sales"));
    assertFalse(SecretSettings.isSecret("password", "${env:NAME}"));
  }
}
