"""The planner's widgets: the job table in `jobs/`, and the chart's page in `plan/`."""
