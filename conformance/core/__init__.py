"""What every layer shares: findings, cases, the operations' schemas, and safe reading and writing."""
