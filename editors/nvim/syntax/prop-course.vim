" Colours for course formats: only what they have in common.

if exists('b:current_syntax')
  finish
endif

syntax keyword propCourseConnective not and or xor implies if iff
syntax match propCourseConnective /[!~¬–&^∧|∨→↔-]\|<\?[-=]\+>/
syntax keyword propCourseKeyword TELL ASK EXPECT Therefore
syntax match propCourseKeyword /^\s*p\s\+\%(cnf\|edge\)\>/
syntax match propCourseComment /#.*/ contains=@Spell
if get(b:, 'prop_dimacs')
  syntax match propCourseComment /^\s*c\>.*/
endif

highlight default link propCourseConnective Operator
highlight default link propCourseKeyword Keyword
highlight default link propCourseComment Comment

let b:current_syntax = 'prop-course'
