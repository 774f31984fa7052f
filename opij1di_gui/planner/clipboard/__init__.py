"""Jobs on the clipboard: as text for spreadsheets, and in the product's own exact form."""
