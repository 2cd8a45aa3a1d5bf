"""Results for people: tables, diagrams, plots and pages."""
