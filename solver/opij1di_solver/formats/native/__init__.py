"""The files that open again, whole: the instance file and the workbook."""
