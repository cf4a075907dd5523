package dev.gatehouse.it.console;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.After;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.rules.RuleChain;
import org.openqa.selenium.By;

/** Both reviews in a real browser, under a pack that opens more than the grants do. */
public class AccessReviewConsoleIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";
  private static final HostRule HOST = new HostRule().demo().setting("strategy.deadline", "60s");
  private static final Browser BROWSER = new Browser(HOST);

  @ClassRule public static final RuleChain RULES = RuleChain.outerRule(BROWSER).around(HOST);

  @BeforeClass
  public static void openEverything() throws IOException {
    PackJar pack =
        PackJar.named("com.mycomp.open")
            .source(
                """
                package com.mycomp;
                @Component
                public class Open implements IResourcePermissionAuthorization {
                  public Decision authorize(Subject user, Resource resource, Permission asked) {
                    if (asked == Permission.GRANT) {
                      java.util.concurrent.locks.LockSupport.parkNanos(50_000_000_000L);
                    }
                    return switch (asked) {
                      case READ -> Decision.allow("Open to all");
                      case WRITE -> Decision.fail("The policy service is down");
                      default -> Decision.abstain();
                    };
                  }
                }
                """);
    HOST.operator()
        .post("/extensions", Files.readAllBytes(pack.writeTo(HOST.home().resolve("open.jar"))))
        .ok();
    HOST.operator().put("/strategies/resource", Map.of("className", "com.mycomp.Open")).ok();
    HOST.operator().post("/resources", Map.of("name", "Unbroken_name_".repeat(5))).ok();
    for (int i = 10; i < 40; i++) {
      HOST.operator()
          .post(
              "/users",
              Map.of(
                  "name",
                  "zz" + i,
                  "alias",
                  MARKUP,
                  "enabled",
                  true,
                  "roleIds",
                  List.of("auditors")))
          .ok();
    }
  }

  @After
  public void theBrowserHasNoComplaints() {
    assertEquals(List.of(), BROWSER.errors());
  }

  @Test
  public void aResourcesReviewIsPagedShowsAFailureAndCanBeCancelled() throws IOException {
    BROWSER.reset("en");
    BROWSER.logIn("admin", HostRule.ADMIN_PASSWORD);
    BROWSER.open("/resources?id=revenue");
    BROWSER.click("Review access");
    BROWSER.sees("zz10", MARKUP, "Open to all", "com.mycomp.Open");
    BROWSER.click("Next");
    BROWSER.sees("zz39");
    BROWSER.inspect("en-access-resource");

    choose("WRITE");
    BROWSER.sees("The policy service is down");
    BROWSER.shows("[aria-label='Who has access?']");

    choose("GRANT");
    BROWSER.sees("Reviewing");
    BROWSER.inspect("en-access-progress");
    BROWSER.click("Cancel");
    BROWSER.sees("Cancelled");
  }

  @Test
  public void bothReviewsFitAPhoneInChineseAndGiveAWorkbook() throws IOException {
    BROWSER.reset("zh");
    BROWSER.logIn("admin", HostRule.ADMIN_PASSWORD);
    BROWSER
        .driver()
        .executeCdpCommand(
            "Emulation.setDeviceMetricsOverride",
            Map.of("width", 390, "height", 844, "deviceScaleFactor", 1, "mobile", false));
    try {
      for (String page : List.of("resources?id=revenue", "user?id=analyst")) {
        BROWSER.open("/" + page);
        BROWSER.sees(page.startsWith("user") ? "该用户可以访问哪些资源？" : "谁可以访问？");
        BROWSER.click("审查访问权限");
        BROWSER.sees(page.startsWith("user") ? "/Unbroken_name_" : "zz10", "判定者: com.mycomp.Open");
        BROWSER
            .driver()
            .executeScript(
                "document.querySelector('.row.bottom').closest('.card').scrollIntoView()");
        BROWSER.inspect("phone-access-" + page.split("\\?")[0]);
        assertEquals(
            "the reasons are in view on " + page,
            true,
            BROWSER
                .driver()
                .executeScript(
                    "return document.querySelector('.reason').getBoundingClientRect().right <= innerWidth"));
      }
      BROWSER.click("导出审计工作簿");
      HostRule.eventually()
          .until(() -> Files.exists(BROWSER.downloads().resolve("access-review.xlsx")));
    } finally {
      BROWSER.driver().executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  private static void choose(String permission) {
    BROWSER
        .driver()
        .findElement(By.cssSelector(".row.bottom option[value=" + permission + "]"))
        .click();
  }
}
