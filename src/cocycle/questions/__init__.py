"""The public questions of divisor theory, each written once for finite and metric graphs."""
