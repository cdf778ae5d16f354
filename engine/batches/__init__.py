"""Running hydraulic work in batches, on threads or on a cluster, and keeping the finished batches."""
