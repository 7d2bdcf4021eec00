# What each line of each flow in corpus/ means, in order. Model-labelled.
# "refused" is the right answer for a line that only its author could carry out.
table-of-cases.md:
  Sign in: [assumed, data, open /login, fill email ada@example.com, click Sign in, element Welcome]
  Empty cart: [signed in, open /cart, url /cart, click Empty cart, element dialog]
  Prices: [open /shop, refused]
step-table.md:
  Rename a list:
    [assumed, note, open /lists, element Groceries, click Rename, state Name focused, fill Name Errands + press Enter]
  Delete a list: [signed in, open /lists + click Delete, not element Groceries]
  Undo: [note, assumed, refused, refused]
export.csv:
  Search: [open /books, "fill Search Emma, a novel", press Enter, element 1 book]
  Sign out: [signed in, open /, click Sign out, page login]
numbered.md:
  The name is saved: [note, open /profile, fill Name Ada, click Save, text toast Saved, refused]
  Admins only: [note, as admin open /admin, element Users]
arrows.txt:
  Add to cart: [open /shop, click Add to cart, element 1 item, url /shop]
  Leave: [open /lists, refused, not element dialog]
plan.md:
  Add a todo: [note, note, fill New todo Milk, value New todo Milk, press Enter, note, element Milk, refused]
  Sign up: [data, open /join, fill email new@example.com, state Join enabled, note, check + check]
workflow.md:
  Invite: [note, note, assumed, visit Team, note, click Invite, select Role Member, manual, note, note]
cart.feature:
  Remove a line: [note, open /cart, refused, click Remove, element Your cart is empty]
plain.txt:
  Sign in: [note, data, data, note, fill email ada@example.com, fill password open-sesame, element Welcome back]
  Sign out: [click Sign out, page login]
