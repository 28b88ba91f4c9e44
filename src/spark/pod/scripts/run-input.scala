// Runs a piped script in spark-shell, after the files of -i and -I, and exits at the first error. For Scala 2.12 and 2.13.
// A file is parsed whole, and then run a statement at a time: as one unit, each closure would capture all its values.

{
  val shell = org.apache.spark.repl.Main.interp.intp.asInstanceOf[scala.tools.nsc.interpreter.IMain]
  import shell.global.{ImplDef, syntaxAnalyzer}
  case class Part(file: String, line: Int, code: String)
  def fail(file: String, line: Int, why: String): Nothing = {
    System.err.println(file + ", line " + line + ": " + why)
    sys.exit(1)
  }
  def read(path: String) = new String(java.nio.file.Files.readAllBytes(java.nio.file.Paths.get(path)), "UTF-8")
  def partsOf(file: String, written: String): List[Part] = {
    // Scripts for the prompt often have these two commands of its own.
    val text = written.replaceFirst("(?ms)^:q(uit)?[ \\t]*$.*", "").replaceAll("(?m)^:paste[ \\t]*$", "")
    def lineAt(offset: Int) = text.take(offset).count(_ == '\n') + 1
    var starts = Vector.empty[Int]
    try new syntaxAnalyzer.SourceFileParser(new scala.reflect.internal.util.BatchSourceFile(file, text)) {
      var defined = ""
      statSeq {
        case token if templateStat.isDefinedAt(token) =>
          val start = in.offset
          val trees = templateStat(token)
          // A class and its companion must be compiled together.
          val name = trees.collectFirst { case tree: ImplDef => tree.name.toString }.getOrElse("")
          if (name.isEmpty || name != defined) starts :+= start
          defined = name
          trees
      }
      accept(scala.tools.nsc.ast.parser.Tokens.EOF)
    } catch { case bad: syntaxAnalyzer.MalformedInput => fail(file, lineAt(bad.offset), bad.msg) }
    starts.zip(starts.drop(1) :+ text.length).toList.map { case (from, to) => Part(file, lineAt(from), text.slice(from, to)) }
  }
  val preloads = sys.env("FIRESTEEL_PRELOADS").split("\n").toList.filter(_.nonEmpty).flatMap { option =>
    val path = option.drop(2)
    if (option.startsWith("-i")) List(Part(path, 1, read(path))) else partsOf(path, read(path))
  }
  for (part <- preloads ++ partsOf("The piped script", read(sys.env("FIRESTEEL_SCRIPT")))) shell.beQuietDuring {
    if (shell.interpret(part.code) != scala.tools.nsc.interpreter.Results.Success)
      fail(part.file, part.line, "this statement failed, so the rest is not run")
  }
  sys.exit(0)
}
