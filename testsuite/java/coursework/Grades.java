package school.grades;

public class Grades
{
	public static String letter(int score)
	{
		if (score >= 90)
			return "A";
		else if (score >= 80)
			return "B";
		else if (score >= 70)
			return "C";
		else
			return "F";
	}

	public static boolean passes(int score)
	{
		return !letter(score).equals("F");
	}

	public static double average(int a, int b, int c)
	{
		return (a + b + c) / 3.0;
	}

	public static int clamp(int value, int low, int high)
	{
		if (value < low) return low;
		if (value > high) return high;
		return value;
	}

	public static double percent(int part, int whole)
	{
		return (double) part / whole * 100;
	}
}

class Main
{
	static String result()
	{
		return Grades.letter(85) + Grades.passes(12) + Grades.average(1, 2, 6) + Grades.clamp(7, 0, 5);
	}
}
