"""The routers that §1.2 and §1.3 compare against."""
