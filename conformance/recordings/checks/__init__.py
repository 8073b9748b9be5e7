"""From a survey to a finding for each clause and part, a module for each subject."""
