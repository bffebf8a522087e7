package io.github.dkim2j.receiver;

import com.hazelcast.cache.HazelcastCachingProvider;
import com.hazelcast.client.HazelcastClient;
import com.hazelcast.client.config.ClientConfig;
import com.hazelcast.client.config.ClientConnectionStrategyConfig.ReconnectMode;
import com.hazelcast.core.HazelcastInstance;
import io.github.dkim2j.Dkim2Verifier;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;

/**
 * A receiver process that counts in Hazelcast. It prints its port and then each finding, and ends
 * when its standard input does. The arguments are the member's address and the key record.
 */
public final class ClusterNode {
  static final String CLUSTER = "dkim2j-test";

  private ClusterNode() {}

  public static void main(String[] args) throws IOException {
    ClientConfig config = new ClientConfig().setClusterName(CLUSTER);
    config.setProperty("hazelcast.logging.type", "none");
    config.setProperty("hazelcast.phone.home.enabled", "false");
    config.getNetworkConfig().addAddress(args[0]).getAutoDetectionConfig().setEnabled(false);
    // Once the member has gone, its port may be anyone's.
    config.getConnectionStrategyConfig().setReconnectMode(ReconnectMode.OFF);
    HazelcastInstance hazelcast = HazelcastClient.newHazelcastClient(config);
    CacheManager manager =
        Caching.getCachingProvider(HazelcastCachingProvider.CLIENT_CACHING_PROVIDER)
            .getCacheManager(
                null, null, HazelcastCachingProvider.propertiesByInstanceItself(hazelcast));

    Duration timeout = Duration.ofSeconds(20);
    // snippet: replay-jcache
    Cache<String, String> cache = manager.getCache("dkim2-replay");
    if (cache == null) {
      cache = manager.createCache("dkim2-replay", JCacheReplayGuard.configuration());
    }
    ReplayGuard guard = JCacheReplayGuard.of(cache, timeout);
    // end snippet

    try (Dkim2Receiver receiver =
        Dkim2Receiver.builder()
            .verifier(Dkim2Verifier.builder().dns((name, patience) -> List.of(args[1])).build())
            .replayGuard(guard)
            .handler(
                arrival ->
                    System.out.println(arrival.replay().status() + " " + arrival.replay().copies()))
            .start()) {
      System.out.println(receiver.port());
      System.in.readAllBytes();
    } finally {
      hazelcast.shutdown();
    }
  }
}
