services:
  misspelt: { class: crate::Job, run: work, entry: wroker }
  for_later: { class: crate::Job, run: work, entry: reports }
  code: { class: crate::Job, run: report, entry: worker }
  thread: { class: crate::Job, run: spawn }
  nested: { class: crate::Job, run: twice }
