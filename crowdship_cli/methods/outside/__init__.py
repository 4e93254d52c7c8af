"""Other people's methods: finding one without running it, loading it, and calling it with due distrust."""
