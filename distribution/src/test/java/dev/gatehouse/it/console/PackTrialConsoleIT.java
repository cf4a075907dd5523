package dev.gatehouse.it.console;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.RuleChain;
import org.junit.rules.TemporaryFolder;

/** Trials, overrides and recovery in a real browser. */
public class PackTrialConsoleIT {
  private final HostRule host = new HostRule().demo();
  private final Browser browser = new Browser(host);
  private final TemporaryFolder folder = new TemporaryFolder();

  @Rule public final RuleChain rules = RuleChain.outerRule(folder).around(browser).around(host);

  private Path pack(String version, String decision) {
    return PackJar.named("policy")
        .version(version)
        .source(
            """
            package com.mycomp;
            public class Policy implements IResourcePermissionAuthorization {
              public Decision authorize(Subject s, Resource r, Permission p) { return %s; }
            }"""
                .formatted(decision))
        .writeTo(folder.getRoot().toPath().resolve("policy-" + version + ".jar"));
  }

  private void open(String language, String page) {
    browser.reset(language);
    browser.logIn("admin", HostRule.ADMIN_PASSWORD);
    browser.open(page);
  }

  @Test
  public void aRefusalIsOverriddenAndEverythingIsTakenBack() throws IOException {
    host.operator()
        .post("/extensions?shadow=true", pack("1.0.0", "Decision.abstain()"))
        .expect(201);
    host.operator().post("/strategies/resource/shadow/promotion", null).expect(200);
    Path failing = pack("2.0.0", "null");
    open("en", "/extensions");
    browser.upload(failing);
    browser.sees("The pack was rejected", "failed on every check");
    List<String> errors = browser.errors();
    assertEquals(errors.toString(), 1, errors.size());
    browser.click("Force: deploy it even if its trial fails or it stops choosing a strategy");
    browser.upload(failing);
    browser.sees("policy 2.0.0 is serving", "made-up checks, 0 changed to allowed", "It failed on");
    browser.inspect("en-pack-forced");

    open("zh", "/extensions");
    browser.upload(pack("3.0.0", "Decision.abstain()"));
    browser.sees("次变为允许", "强制部署");
    browser.inspect("zh-pack-tried");
    browser.open("/pack?name=policy");
    browser.sees("试运行");
    browser.inspect("zh-pack-trial");

    open("en", "/pack?name=policy");
    for (String version : List.of("2.0.0", "1.0.0")) {
      browser.confirm("Roll back");
      browser.shows(".facts div:nth-child(2) dd", version);
    }
    browser.click("Roll back");
    browser.sees("Undo the promotion of com.mycomp.Policy?");
    browser.submit("Roll back");
    browser.sees("No packs are deployed");
  }

  @Test
  public void aPackThatDeniesOrDoesNotRunSaysWhy() throws IOException {
    String unlessMarked =
        "Decision.abstain(); } public Policy() { if (System.getenv(\"DOWN\") != null) throw new IllegalStateException(\"no database\")";
    host.operator().post("/extensions", pack("1.0.0", unlessMarked)).expect(201);
    host.operator()
        .put("/strategies/resource", Map.of("className", "com.mycomp.Policy"))
        .expect(200);
    host.env("DOWN", "yes").restart();
    open("en", "/pack?name=policy");
    browser.sees("A strategy of this pack cannot answer", "no database", "Denying");
    browser.inspect("en-pack-degraded");

    host.stop().expect(0);
    host.launch("--safe");
    host.awaitReady();
    open("zh", "/pack?name=policy");
    browser.sees("当前为安全启动", "未运行");
    browser.inspect("zh-pack-safe-start");
  }
}
