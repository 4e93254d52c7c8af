"""What people look at: terminal output, figures and reports."""
