package dev.gatehouse.benchmarks.rig;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A directory and a catalog, defined by arithmetic so that every right answer is known. Ten roles
 * may read each top folder.
 *
 * <p>When flat, each user holds one role, and the top folders are all the resources. When deep, the
 * groups form chains of eight that each pass one role down to the users in the last, and each top
 * folder holds 1,000 resources, most of them eight levels below the root.
 */
public record Population(int users, int roles, boolean deep) {
  public static final Population SMALL = new Population(1_000, 100, false);
  public static final Population FLAT = new Population(100_000, 10_000, false);
  public static final Population DEEP = new Population(100_000, 10_000, true);

  static final int DEPTH = 8;
  static final int FOLDER_SIZE = 1_000;

  /** A folder's first seven levels are a binary tree; its other resources hang under the last. */
  private static final int INNER_NODES = 127;

  private static final int LOWEST_INNER_NODES = 64;

  /** Whether a user may read a resource, and the right answer. */
  public record Question(String userId, String resourceId, boolean allowed) {
    public boolean verify(boolean answer) {
      if (answer != allowed) {
        throw new IllegalStateException("Wrong answer to " + this);
      }
      return answer;
    }
  }

  public static String user(int number) {
    return "user-" + number;
  }

  public static String role(int number) {
    return "role-" + number;
  }

  public static String group(int number) {
    return "group-" + number;
  }

  /** The top folder that a role may read. */
  public static String folderOf(int role) {
    return resource(role / 10, 0);
  }

  static String resource(int folder, int node) {
    return "resource-" + (folder * FOLDER_SIZE + node);
  }

  static int parentNode(int node) {
    return node < INNER_NODES ? (node - 1) / 2 : INNER_NODES - 1 - node % LOWEST_INNER_NODES;
  }

  int folders() {
    return roles / 10;
  }

  int groups() {
    return deep ? roles : 100;
  }

  public int groupOf(int user) {
    return deep ? user % (groups() / DEPTH) * DEPTH + DEPTH - 1 : user % groups();
  }

  /** The role that a user of a flat population holds. */
  public int roleOf(int user) {
    return user % roles;
  }

  /** The same for the user whom a question is about. */
  public String roleOf(Question question) {
    return role(roleOf(numberIn(question.userId())));
  }

  /** The roles that may read what a question is about. */
  public static List<String> readersOf(Question question) {
    int first = numberIn(question.resourceId()) / FOLDER_SIZE * 10;
    return IntStream.range(first, first + 10).mapToObj(Population::role).toList();
  }

  private static int numberIn(String id) {
    return Integer.parseInt(id.substring(id.indexOf('-') + 1));
  }

  /** A role whose folder is out of reach for all who hold the given one. */
  public int strangerTo(int role, Random random) {
    return (role + 20 + random.nextInt(roles - 40)) % roles;
  }

  /** Random users and resources, the same at every call. Half are allowed, in no pattern. */
  public Question[] questions(int count) {
    Random random = new Random(1);
    Question[] questions = new Question[count];
    for (int i = 0; i < count; i++) {
      int user = random.nextInt(users);
      int held = deep ? groupOf(user) - random.nextInt(DEPTH) : roleOf(user);
      boolean allowed = random.nextBoolean();
      int role = allowed ? held : strangerTo(held, random);
      int node = deep ? INNER_NODES + random.nextInt(FOLDER_SIZE - INNER_NODES) : 0;
      questions[i] = new Question(user(user), resource(role / 10, node), allowed);
    }
    return questions;
  }
}
