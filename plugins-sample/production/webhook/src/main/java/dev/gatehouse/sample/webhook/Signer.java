package dev.gatehouse.sample.webhook;

import dev.gatehouse.api.module.PackSettings;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Signs a post as Standard Webhooks says: HMAC-SHA256 over its id, its time and its body. */
final class Signer {
  private static final String ALGORITHM = "HmacSHA256";

  private final List<SecretKeySpec> keys = new ArrayList<>();

  Signer(PackSettings settings) {
    keys.add(key("secret", settings.required("secret")));
    String previous = settings.find("previous-secret");
    if (previous != null) {
      keys.add(key("previous-secret", previous));
    }
  }

  /** The value of {@code webhook-signature}: one signature for each secret. */
  String sign(String id, long seconds, byte[] body) {
    List<String> signatures = new ArrayList<>();
    try {
      for (SecretKeySpec key : keys) {
        Mac mac = Mac.getInstance(ALGORITHM);
        mac.init(key);
        mac.update((id + "." + seconds + ".").getBytes(StandardCharsets.UTF_8));
        signatures.add("v1," + Base64.getEncoder().encodeToString(mac.doFinal(body)));
      }
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every Java has " + ALGORITHM, e);
    }
    return String.join(" ", signatures);
  }

  private static SecretKeySpec key(String setting, String secret) {
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(secret.replaceFirst("^whsec_", ""));
    } catch (IllegalArgumentException e) {
      bytes = new byte[0];
    }
    if (bytes.length < 24 || bytes.length > 64) {
      throw PackSettings.invalid(
          setting,
          "must be whsec_ and 24 to 64 random bytes in Base64; make one with:"
              + " echo whsec_$(openssl rand -base64 32)");
    }
    return new SecretKeySpec(bytes, ALGORITHM);
  }
}
