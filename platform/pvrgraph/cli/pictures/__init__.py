"""Commands that draw: pictures, reports and dashboards."""
