"""What each command does. A command imports its action only when it runs, so heavy libraries may be imported here."""
