"""The files that analyses read, and the reports and evidence that they write."""
