"""Instances and timetables as spreadsheets: workbooks, and CSV files."""
