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
syntax match propConnective /\\\a\+/
syntax match propKeyword /|=\|[⊨⊢]/
" A lone v is `or` after an operand, and a name anywhere else.
let s:after_operand = '\%(\%(\k\|[])"]\)\s\+\)\@12<='
let s:after_word = '\%(\%(\\\a\+\|\<\%(classify\|rewrite\|not\|and\|x\?or\|implies\|iff\|query\|suppose\|forall\|exists\|let\|atom\|v\)\)\s\+\)\@20<!'
execute 'syntax match propConnective /' .. s:after_operand .. s:after_word .. '[vV]\>\%(\s\+in\>\)\@!/'
syntax match propConstant /[⊤⊥□]\|\[\s*\]\|\\\%(true\|top\|false\|bot\)\>/
syntax match propNumber /\<\d\+\>/
syntax match propHole /\.\.\./

syntax keyword propKeyword let atom query suppose
syntax keyword propKeyword problem nextgroup=propTitle skipwhite
syntax keyword propImport import
syntax keyword propQuantifier forall exists exactly atmost atleast of in where
syntax match propQuantifier /[∀∃∈]\|\\\%(forall\|exists\|in\)\>/
syntax match propKeyword /?/
syntax keyword propKeyword expect nextgroup=propExpected skipwhite
syntax keyword propExpected contained
      \ entailed contradicted undetermined inconsistent unknown contradiction consistent
      \ valid invalid tautology contingent
syntax match propExpected /\<models\>/ contained nextgroup=propCount skipwhite
syntax match propCount /\%(\d\+\|\.\.\.\)\ze\s\+over\>/ contained contains=propHole nextgroup=propOver skipwhite
syntax keyword propOver over contained

" These words are names too. Two operands never stand side by side, so before an operand they are keywords.
let s:before_operand = '\ze\s\+\%(\%(and\|x\?or\|implies\|iff\|AND\|X\?OR\|[vV]\|from\|else\|by\|expect\|in\|where\|of\)\>'
      \ .. '\|-\+>\|\\\%(l\?and\|l\?or\|to\|wedge\|vee\)\>\)\@!\%(\k\|[[("!~¬⊤⊥∀∃\\-]\)'
execute 'syntax match propKeyword /\<\%(classify\|rewrite\|else\)' .. s:before_operand .. '/'
execute 'syntax match propKeyword /\<from' .. s:before_operand .. '/ nextgroup=propSource skipwhite'
syntax keyword propSource kb contained
syntax match propKeyword /\<by\ze\s\+\%(\%(resolution\|model\|table\)\>\|\.\.\.\)/ nextgroup=propWork skipwhite
syntax keyword propWork resolution model table contained
syntax match propRow /^\s*[TF]\%(\s*,\s*[TF]\)\+\ze\s*\%($\|[#;}]\|\/\/\)/

syntax match propLabel /\%(^\s*\|[;{]\s*\)\@40<=\k\+\ze\s*:/
syntax match propKeyword /\<task\ze\s\+\k\+\s*\%(([^)]*)\s*\)\?[:{]/ nextgroup=propTask skipwhite
syntax match propTask /\k\+/ contained nextgroup=propOptions skipwhite
syntax region propOptions start=/(/ end=/)\|$/ contained contains=propOption,propNumber,propConnective
syntax keyword propOption contained point points cnf dnf nnf given aside only atmost connective connectives exact

syntax region propString start=/"/ skip=/\\./ end=/"\|$/ contains=propEscape
syntax region propTitle start=/"/ skip=/\\./ end=/"\|$/ contained contains=propEscape nextgroup=propOptions skipwhite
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
highlight default link propCount propNumber
highlight default link propOver propKeyword
highlight default link propSource propKeyword
highlight default link propWork propExpected
highlight default link propRow propConstant
highlight default link propOption propKeyword
highlight default link propTitle propString
highlight default link propLabel Label
highlight default link propTask Label
highlight default link propString String
highlight default link propEscape SpecialChar
highlight default link propComment Comment
highlight default link propDescription SpecialComment
highlight default link propTodo Todo

let b:current_syntax = 'prop'
