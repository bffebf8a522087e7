package io.github.dkim2j.benchmarks.measure;

import io.github.dkim2j.benchmarks.workload.Operation;
import io.github.dkim2j.benchmarks.workload.Workload;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Warms one workload up, times it whenever it reads a line, and checks it when its input ends. JMH
 * would need a new JVM and a new warm-up for each turn of each side.
 */
public final class Worker {
  private static final long SAMPLE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  /** A compilation is counted only when it ends, so one quiet second proves little. */
  private static final int IDLE_SECONDS = 2;

  private static final int MOST_WARM_UP_SECONDS = 60;
  private static final int IDLE_MILLIS = 30;

  /** Where a result goes that the compiler must not optimise away. It is almost never written. */
  private static volatile Object witness = new Object();

  private Worker() {}

  public static void main(String[] arguments) throws Exception {
    Corretto.valueOf(arguments[1]).arrange();
    Operation operation = Workload.valueOf(arguments[0]).prepare();
    int threads = Integer.parseInt(arguments[2]);
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      warmUp(operation);
      Callable<Double> turn = () -> rate(operation, SAMPLE_NANOS);
      while (System.in.read() >= 0) {
        double rate = 0;
        for (Future<Double> share : pool.invokeAll(Collections.nCopies(threads, turn))) {
          rate += share.get();
        }
        System.out.println(1 / rate);
      }
    } finally {
      pool.shutdown();
    }
    operation.check();
  }

  /** Works until the JIT compiler is nearly idle, which takes longer for a send than for a hash. */
  private static void warmUp(Operation operation) throws Exception {
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    int idle = 0;
    for (int second = 1; second <= MOST_WARM_UP_SECONDS && idle < IDLE_SECONDS; second++) {
      long before = jit.getTotalCompilationTime();
      rate(operation, TimeUnit.SECONDS.toNanos(1));
      idle = jit.getTotalCompilationTime() - before < IDLE_MILLIS ? idle + 1 : 0;
    }
    operation.afterWarmUp();
  }

  /** Returns operations for each nanosecond. */
  @SuppressWarnings("ReferenceEquality")
  private static double rate(Operation operation, long nanos) throws Exception {
    long start = System.nanoTime();
    for (int count = 1; ; count++) {
      Object result = operation.run();
      if (result == witness) {
        witness = result;
      }
      long elapsed = System.nanoTime() - start;
      if (elapsed >= nanos) {
        return (double) count / elapsed;
      }
    }
  }
}
