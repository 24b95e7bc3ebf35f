" Colours for .prop files. The server's semantic tokens refine them.

if exists('b:current_syntax')
  finish
endif

syntax case ignore
syntax keyword propConnective not and or xor implies iff
syntax keyword propConstant true false
syntax case match

syntax match propConnective /[!~¬−–∼˜&^ˆ∧⊕⊻|∨→⇒⟹⊃↔⇔⟺≡-]\|\/\\\|\\\//
syntax match propConnective /<\?[-=]\+>/
" A lone v is `or` after an operand, and a name anywhere else.
let s:after_operand = '\%(\%(\k\|[)"]\)\s\+\)\@12<='
let s:after_word = '\%(\<\%(not\|and\|x\?or\|implies\|iff\|query\|suppose\|forall\|exists\|let\|atom\|v\)\s\+\)\@16<!'
execute 'syntax match propConnective /' .. s:after_operand .. s:after_word .. '[vV]\>\%(\s\+in\>\)\@!/'
syntax match propConstant /[⊤⊥]/
syntax match propNumber /\<\d\+\>/
syntax match propHole /\.\.\./

syntax keyword propKeyword let atom problem query suppose
syntax keyword propImport import
syntax keyword propQuantifier forall exists exactly atmost atleast of in where
syntax match propQuantifier /[∀∃∈]/
syntax match propKeyword /?/
syntax keyword propKeyword expect nextgroup=propExpected skipwhite
syntax keyword propExpected contained
      \ entailed contradicted undetermined inconsistent unknown contradiction consistent models

syntax match propLabel /\%(^\s*\|[;{]\s*\)\@40<=\k\+\ze\s*:/
syntax match propKeyword /\<task\ze\s\+\k\+\s*\%(([^)]*)\s*\)\?:/ nextgroup=propTask skipwhite
syntax match propTask /\k\+/ contained

syntax region propString start=/"/ skip=/\\./ end=/"\|$/ contains=propEscape
syntax match propEscape /\\["\\]/ contained

syntax match propComment /\%(#\|\/\/\).*/ contains=propTodo,@Spell
syntax match propDescription /##.*/ contains=propTodo,@Spell
syntax keyword propTodo TODO FIXME contained

syntax sync maxlines=1

highlight default link propConnective Operator
highlight default link propConstant Boolean
highlight default link propNumber Number
highlight default link propHole Todo
highlight default link propKeyword Keyword
highlight default link propImport Include
highlight default link propQuantifier Keyword
highlight default link propExpected Constant
highlight default link propLabel Label
highlight default link propTask Label
highlight default link propString String
highlight default link propEscape SpecialChar
highlight default link propComment Comment
highlight default link propDescription SpecialComment
highlight default link propTodo Todo

let b:current_syntax = 'prop'
