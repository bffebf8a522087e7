package io.github.dkim2j.recipe;

import java.util.List;

/** One instruction of a recipe. It works on the lines of a body, or on the fields of one name. */
public sealed interface Step {
  /** Keeps the items from one number to another, both included. They count from 1. */
  record Range(long from, long to) implements Step {}

  /** Gives items outright, as octets without CR or LF. */
  record Given(List<String> items) implements Step {}
}
