module ClosureModel.Tests.TableReadingTests

open System
open System.IO
open System.Text
open Expecto
open ClosureModel
open ClosureModel.Tests.TextFiles

let private columns (table: Table) =
    [ for i in 1 .. table.Names.Length -> List.ofArray (Table.columnAt i table) ]

let private expected = [ [ 0.5; 1.0; 1.5 ]; [ -2.25; 0.001; 1200.0 ] ]

let private rows (separator: string) =
    "0.5|-2.25\n1|0.001\n1.5|1200\n".Replace("|", separator)

let private named =
    [
        "commas", "z,u\n" + rows ","
        "spaces", "  z   u\n" + rows "    "
        "tabs", "z\tu\n" + rows "\t"
        "tabs that align", "z\t\tu\n0.5\t\t-2.25\n1\t0.001\n1.5 \t 1200"
        "a space after each comma", "z, u\n" + rows ", "
        "semicolons and decimal commas", "z;u\n0,5;-2,25\n1;0,001\n1,5;1200"
        "tabs and decimal commas", "z\tu\n0,5\t-2,25\n1\t1,0E-3\n1,5\t1200"
        "spaces and decimal commas", "z u\n0,5 -2,25\n1 0,001\n1,5 1200"
        "quoted fields", "\"z\",\"u\"\n\"0.5\",\"-2.25\"\n\"1\", \"0.001\"\n1.5,\"1200\""
        "quoted decimal commas", "z,u\n\"0,5\",\"-2,25\"\n1,\"0,001\"\n\"1,5\",1200"
        "quoted names among spaces", "\"z\"  \"u\"\n" + rows " "
        "comments of three kinds", "# a\nz u\n% b 1\n0.5 -2.25 # c\n! 1 2\n1 0.001\n1.5 1200\n# end"
        "a title", "Run 42, a 5\" pipe\n\nz,u\n" + rows ","
        "a preamble of settings", "Re,100\nPoints,3\nDate,2024-01-02\nN = 64\n256\nz,u\n" + rows ","
        "a long preamble", String.replicate 500 "Some words about run 7.\n" + "z u\n" + rows " "
        "a header in a comment", "% Mean profile\n%\n%  z  u\n%-------\n%\n" + rows " "
        "a labelled header in a comment", "# Columns: z, u\n" + rows " "
        "a header over a rule", "z   u\n--- ---\n" + rows " "
        "a header under a rule", "A title\n=======\nz u\n" + rows " "
        "a row of units", "z,u\nm,m/s\n" + rows ","
        "bracketed units in a comment", "# z u\n# [-] [cm/s]\n" + rows " "
        "units that are 1", "z u\n1 km/s\n" + rows " "
        "group names over the header", "grid,flow\nz,u\n" + rows ","
        "numbered columns over the header", "1 2\nz u\n" + rows " "
        "Tecplot's header", "TITLE = \"a\"\nVARIABLES = \"z\", \"u\"\nZONE I=3, F=POINT\n" + rows " "
        "Windows line ends", ("z,u\n" + rows ",").Replace("\n", "\r\n")
        "old Mac line ends", ("z,u\n" + rows ",").Replace("\n", "\r")
        "empty rows", "z,u\n\n0.5,-2.25\n,\n  \n1,0.001\n1.5,1200\n,\n\n"
        "trailing separators", "z;u;\n0.5;-2.25;\n1;0.001;;\n1.5;1200"
        "Excel's first line", "sep=;\nz;u\n" + rows ";"
        "Fortran exponents and a Unicode minus", "z u\n5.0D-1 −2.25\n+1. 1.0d-003\n.15E1 1.2+003"
    ]

let private refusals =
    [
        "a comma that may set off thousands", "z;u\n1;1,234\n2;5,678", [ "line 2"; "'1,234'"; "DecimalMark" ]
        "a comma that may part two columns", "1,234\n5,678", [ "line 1"; "Separator"; "DecimalMark" ]
        "one named column with commas", "u\n0,5\n1,5", [ "line 2"; "DecimalMark" ]
        "both decimal marks", "z;u\n1.250;0,5\n2;3", [ "line 2"; "'0,5'"; "'1.250'" ]
        "a short row", "z,u\r\n1,2\r\n\r\n3\r\n5,6", [ "line 4"; "1 field"; "PadShortRows" ]
        "a short first row", "z u w\n1 2\n3 4 5\n6 7 8", [ "line 2"; "2 fields" ]
        "a cut last row", "z u w\n1 2 3\n4 5 6\n7 8", [ "line 4"; "2 fields" ]
        "a long row", "z,u\n1,2\n3,1,234.5\n5,6", [ "line 3"; "3 fields" ]
        "text among numbers", "z,u\n1,2\n3,n/a\n5,6", [ "line 3"; "'n/a'"; "'u'"; "Missing" ]
        "text in the first row", "z,u\nabout 1,2\n3,4\n5,6", [ "line 2"; "'about 1'" ]
        "text in the first row under no header", "1 x\n3 4\n5 6", [ "line 1"; "'x'" ]
        "a first row of markers", "z,u\nn/a,n/a\n3,4", [ "line 2"; "'n/a'" ]
        "dashes under a row that counts", "z,u\n1,2\n-,-\n3,4", [ "line 3"; "'-'" ]
        "text in most rows", "z,u\n1,x\n2,x\n3,x\n4,5", [ "line 2"; "'x'" ]
        "a spreadsheet's error in the first column", "z,u\n1,2\n#DIV/0!,4\n5,6", [ "line 3"; "#DIV/0!" ]
        "a range", "z,u\n1,2\n10-200,4", [ "line 3"; "'10-200'" ]
        "an overflow", "z,u\n1,2\n3,1e999", [ "line 3"; "'1e999'" ]
        "a footer", "z,u\n1,2\n3,4\nTotal,6", [ "line 4"; "LastLine" ]
        "a second table of the same form", "z u\n1 2\n3 4\nz v\n5 6\n7 8", [ "line 5"; "Table.readAll" ]
        "a second table of another form", "z u\n1 2\n3 4\nz v w\n5 6 7\n8 9 0", [ "line 5"; "second table" ]
        "more names than fields", "z,u,w\n1,2\n3,4", [ "line 1"; "3 names"; "HeaderLine" ]
        "a header alone", "z,u\n", [ "no row of numbers" ]
        "an empty file", "", [ "empty" ]
        "a binary file", "PK\003\004\020\000", [ "binary" ]
        "zero bytes far down", "z,u\n" + String.replicate 3000 "1,2\n" + "\000\000", [ "line 3002"; "damaged" ]
        "an overlong line", "z,u\n" + String('1', 1_100_000), [ "line 2"; "1048576 characters" ]
    ]

let private settled =
    [
        "thousands", TableOptions(DecimalMark = '.'), "u;v\n1,234;1,000,000.5", [ [ 1234.0 ]; [ 1000000.5 ] ]
        "a decimal comma", TableOptions(DecimalMark = ','), "u\n1,234\n1.000,5", [ [ 1.234; 1000.5 ] ]
        "two columns", TableOptions(Separator = ','), "1,234", [ [ 1.0 ]; [ 234.0 ] ]
        "a short row", TableOptions(PadShortRows = true), "z,u\n1,2\n3\n5,6", [ [ 1.0; 3.0; 5.0 ]; [ 2.0; nan; 6.0 ] ]
        "markers", TableOptions(Missing = [ "n/a"; "-999" ]), "z,u\n1,n/a\n-999,2", [ [ 1.0; nan ]; [ nan; 2.0 ] ]
        "a footer", TableOptions(LastLine = 2), "z,u\n1,2\nTotal,2", [ [ 1.0 ]; [ 2.0 ] ]
        "numbers as names", TableOptions(HeaderLine = 1), "z,10\n1,2\n3,4", [ [ 1.0; 3.0 ]; [ 2.0; 4.0 ] ]
        "a count of rows", TableOptions(FirstLine = 2), "2\n1 2\n3 4", [ [ 1.0; 3.0 ]; [ 2.0; 4.0 ] ]
        "a second table", TableOptions(HeaderLine = 4), "z u\n1 2\n3 4\nv\n5\n6", [ [ 5.0; 6.0 ] ]
    ]

let private encodings: (string * (string -> byte array)) list =
    let marked (encoding: Encoding) (text: string) = encoding.GetBytes("\uFEFF" + text)

    [
        "UTF-8", Encoding.UTF8.GetBytes
        "UTF-8 with a mark", marked Encoding.UTF8
        "UTF-16", marked Encoding.Unicode
        "big-endian UTF-16", marked Encoding.BigEndianUnicode
        "UTF-16 with no mark", Encoding.Unicode.GetBytes
        "Windows-1252", CodePagesEncodingProvider.Instance.GetEncoding(1252).GetBytes
    ]

[<Tests>]
let tests =
    testList
        "Table reading"
        [
            for form, text in named do
                test $"%s{form}: the same names and numbers as from a clean table" {
                    let table = readText Table.read text
                    Expect.equal (List.ofSeq table.Names, columns table) ([ "z"; "u" ], expected) "content"
                }

            for form, text in [ "nothing", ""; "a title", "The mean flow\n"; "a setting", "Re=100 run 2\n" ] do
                test $"rows under %s{form} are all kept, and their columns named by position" {
                    let table = readText Table.read (text + rows " ")
                    Expect.equal (List.ofSeq table.Names, columns table) ([ "column1"; "column2" ], expected) "content"
                }

            for name, encode in encodings do
                test $"%s{name} gives the same names and numbers" {
                    let table = readBytes Table.read (encode ("höhe,u µ\n" + rows ","))
                    Expect.equal (List.ofSeq table.Names, columns table) ([ "höhe"; "u µ" ], expected) "content"
                }

            for cause, text, parts in refusals do
                test $"%s{cause} is refused with the file, the line and the cause" {
                    isBadData ("my file.txt" :: parts) (fun () -> readText Table.read text)
                }

            for doubt, options, text, values in settled do
                test $"an option settles %s{doubt}" {
                    Expect.equal $"%A{columns (readText (Table.readWith options) text)}" $"%A{values}" "values"
                }

            test "three-digit exponents, NaN, infinities and empty fields have their values" {
                let text = "i,u\n1,1.0-100\n2,-2.5+101\n3,NaN\n4,-nan\n5,inf\n6,-Infinity\n7,\n"
                let values = [| 1e-100; -2.5e101; nan; nan; infinity; -infinity; nan |]
                Expect.equal $"""%A{readText Table.read text |> Table.column "u"}""" $"%A{values}" "values"
            }

            test "names may hold spaces, units, separators and line breaks" {
                let names text =
                    List.ofSeq (readText Table.read text).Names

                Expect.equal (names "z [m] u (m/s)\n1 2") [ "z [m]"; "u (m/s)" ] "units"
                Expect.equal (names "wall distance   mean u\n1 2") [ "wall distance"; "mean u" ] "spaces"
                Expect.equal (names "\"z, m\",\"u\n\"\"mean\"\"\"\n1.5,2") [ "z, m"; "u \"mean\"" ] "quoted"
                Expect.equal (names ",z\n0,1.5\n1,2.5") [ "column1"; "z" ] "the index of pandas"
            }

            test "a quoted cell may hold line breaks, and a stray quote or a ditto mark joins no rows" {
                let read (text: string) = readText Table.read text

                for ending in [ "\n"; "\r\n" ] do
                    let table =
                        read (
                            "z,note,u\n1,\"two\n\n# 3,\"\"lines\"\"\",5\n2,plain,6\n3,\"a\nb\",7\n"
                                .Replace("\n", ending)
                        )

                    Expect.equal (contents table) "z|note|u; 1 two\n\n# 3,\"lines\" 5; 2 plain 6; 3 a\nb 7" "the cells"
                    Expect.equal (contents (throughCsv table)) (contents table) "written and read again"

                for text in [ "z,note,u\n1,5\" pipe,5\n2,7\" pipe,6"; "z,u,note\n1,5,\"\n2,6,\"" ] do
                    Expect.equal (Table.column "u" (read text)) [| 5.0; 6.0 |] text
            }

            test "a row of units is kept, and the table says how it was read" {
                let table = readText Table.read ("Title\nz,u\nm,m/s\n" + rows ",")
                Expect.equal (List.ofSeq table.Units) [ "m"; "m/s" ] "units"
                Expect.stringContains (string table) "names on line 2, rows on lines 4 to 6" "layout"
            }

            test "either line of a header of two names a column" {
                let table = readText Table.read ("z,u\nwall units,wall units\n" + rows ",")
                Expect.equal (List.ofArray (Table.column "u" table)) expected[1] "values"
            }

            test "a column of words is text, and is not given out as numbers" {
                let table = readText Table.read "run,z\nfirst try,1.5\nsecond,2"
                Expect.equal (Table.textColumn "run" table) [| "first try"; "second" |] "text"
                isBadData [ "'first try'" ] (fun () -> Table.column "run" table)
            }

            test "rows and line numbers survive the end of the buffer" {
                let text = "i,u\r\n" + String.Join("\r\n", [ for i in 1..40_000 -> $"%d{i},0.5" ])
                Expect.equal (readText Table.read text |> Table.column "i") [| 1.0 .. 40_000.0 |] "rows"
                isBadData [ "line 40002" ] (fun () -> readText Table.read (text + "\r\nx,y"))
            }

            test "a file past the size limit is refused unread" {
                withPath (fun path ->
                    using (File.Create path) _.SetLength(257L <<< 20)
                    isBadData [ "256 MiB" ] (fun () -> Table.read path))
            }

            test "a missing file is an Error that names it" {
                Expect.stringContains (Expect.wantError (withPath Table.tryRead) "missing") "my file.txt" "message"
            }
        ]
