package io.github.dkim2j.agent.java8;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a class that stands in for one of the JDK's, or a public static method that stands in for a
 * method or a constant. For an instance method, it takes the receiver first.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface Backport {
  /** The JDK's class. */
  Class<?> value();

  /** The member's name in the JDK, if it differs. */
  String name() default "";
}
