- id: wxqa
  name: wxqa check
  description: Find what is wrong with EPW weather files.
  entry: wxqa check
  language: python
  files: '(?i)\.epw$'
  require_serial: true  # wxqa uses all cores itself
