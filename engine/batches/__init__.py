"""Running hydraulic work in batches, on this computer or on a cluster, and keeping the finished batches."""
