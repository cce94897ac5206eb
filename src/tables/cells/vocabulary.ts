/** Patterns over a column's `words`. Chinese has no spaces, so its words match anywhere. */
function anyWord(words: string, chinese: string): RegExp {
  return new RegExp(`(?:^| )(?:${words.replaceAll(' ', '|')})(?: |$)|${chinese.replaceAll(' ', '|')}`);
}

function wholeName(words: string): RegExp {
  return new RegExp(
    `^(?:local |utc |delivery |opr )?(?:${words.split(/\s+/).join('|').replaceAll('_', ' ')})(?: utc| gmt| local| lst)?$`,
  );
}

export const NAMES = {
  time: anyWord(
    '[a-z]*(?:time|date|stamp|datum|zeit|tid|tijd) yyyy[a-z]* ts t dt ds epoch unix utc gmt mtu day tag fecha hora heure data ora start end from to von bis period interval',
    '时间 日期 时刻',
  ),
  start: anyWord('[a-z]*(?:start|begin)[a-z]* from von ab anfang début debut inicio desde fra van', '开始 起始'),
  end: anyWord(
    '(?:interval|period|hour)?end(?:ing|ed|e|time|date)? (?<!(?:ed|local|relative|set)\\s)to until bis fin hasta til tot he',
    '结束 终止 截止',
  ),
  published: anyWord(
    'publi[a-z]* issue[a-z]* created? updated?[a-z]* modified (?:last)?changed known recorded received fetched run version init[a-z]* prediction',
    '发布 更新',
  ),
  /** AEMO's names for the end of an interval, which say nothing of it. */
  endByCustom: /^(settlement ?date|interval datetime)$/,
  local: anyWord('local lokal locale', '本地'),
  zone: /^(utc |gmt |time ?)?(zone|offset|tz|zeitzone)( von| from| start)?$/,
  year: wholeName('year yr yy yyyy jahr année annee año ano anno jaar år vuosi rok 年 年份'),
  month: wholeName('month mo mon mm monat mois mes mês mese maand måned månad kuukausi kk 月 月份'),
  day: wholeName('day dy dd day_of_month tag jour día dia giorno dag päivä 日'),
  dayOfYear: wholeName('doy day_of_year dayofyear julian_day'),
  hour: wholeName(
    '(?:end_of_)?hours?(?:_?(?:ending|end|beginning|start|of_day|number))?(?:_[a-z]{1,2}[sd]?t)? hr hr_end hh h he stunde heures? hora ora uur time tunti godzina 时 小时 时刻',
  ),
  minute: wholeName('minutes? min mi mn minuto 分 分钟'),
  second: wholeName('seconds? sec ss sekunde 秒'),
  clock: wholeName('time zeit uhrzeit hhmm hr_mn tid klo 时间 时刻'),
  period: wholeName(
    '(?:settlement_?|trading_?)?(?:period|interval)(?:_?id|_number|_no)? sp tp isp ptu pte position quarter(?:_hour)? periodo período periode viertelstunde 时段 時刻コード',
  ),
};
